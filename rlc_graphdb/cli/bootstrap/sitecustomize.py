"""Python imports this as it starts, while this folder is on its path."""

import importlib

if __name__ == "sitecustomize":
    importlib.import_module("rlc_startup.hooks").start()

"""This package runs as the program's interpreter starts, under the top-level name `rlc_startup`.

That interpreter may lack `rlc_graphdb`, and every Python process of the program pays for what is loaded here. So these
modules import little, only from the standard library, and each other only by relative names.
"""

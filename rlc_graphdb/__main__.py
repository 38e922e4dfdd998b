"""`python -m rlc_graphdb` is `rlc`."""

from rlc_graphdb.cli import main

if __name__ == "__main__":
    main()

"""``python -m shyre``: the same as the ``shyre`` command."""

import sys

from shyre.cli import main

if __name__ == "__main__":
    sys.exit(main())

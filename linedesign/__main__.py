"""`python -m linedesign`."""

import sys

from linedesign.cli import main

if __name__ == "__main__":
    sys.exit(main())

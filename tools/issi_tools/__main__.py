"""`python -m issi_tools` is `issi-led`."""

import sys

from issi_tools.cli import main

sys.exit(main())

"""`python -m gascalc_desktop` opens the window."""

import sys

from gascalc_desktop.ui.application import main

sys.exit(main())

"""`python -m dashboard` is the `shopfront` command."""

import sys

from dashboard.cli import main

sys.exit(main())

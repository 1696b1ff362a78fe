import sys

from prevalence.cli import main

sys.exit(main())

"""Small-area disease prevalence from a health survey, compared with disease registers."""

import sys

from prevalence.aliases import Aliases

# First, so that a file which an upgrade left at an old path is never loaded.
sys.meta_path.insert(0, Aliases())

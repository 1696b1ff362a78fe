"""A seeded, made-up country whose true prevalence is known, written out in the publishers' layouts."""

from prevalence.readers.folder import MARKER
from prevalence.synthetic.files import write_inputs

__all__ = ["MARKER", "write_inputs"]

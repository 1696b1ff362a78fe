"""A seeded, made-up country whose true prevalence is known, written out in the publishers' layouts."""

from prevalence.synthetic.files import write_inputs

__all__ = ["write_inputs"]

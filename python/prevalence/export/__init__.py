"""A release in the forms that people without a database ask for."""

from prevalence.export.files import Request, destination, write_exports
from prevalence.export.release import open_current

__all__ = ["Request", "destination", "open_current", "write_exports"]

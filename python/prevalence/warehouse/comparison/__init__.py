"""The statistics that set estimates beside registers."""

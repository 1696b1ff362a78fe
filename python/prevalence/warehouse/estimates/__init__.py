"""The steps of an estimate that need arrays."""

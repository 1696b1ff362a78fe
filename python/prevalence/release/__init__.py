"""Writing, listing, restoring and summing up releases."""

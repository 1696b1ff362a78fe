"""A user's files in, typed long tables out."""

"""The study, its files and the last release, as tables."""

"""The gate: every input is read and checked with Great Expectations, and all that is wrong is reported together."""

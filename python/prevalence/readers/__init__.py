"""A user's files and tables in, typed long tables out.

Every input is located (`folder`), opened (`formats`, `databases`), combined (`combine`) and shaped (`sources`, `wide`).
The reader of its kind then picks out its columns, and notes the checks that the gate runs.
"""

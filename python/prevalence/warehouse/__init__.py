"""What dbt's Python models call: the passage between tables and arrays, in folders named as the models are."""

from prevalence.build.run import Run
from prevalence.warehouse.tables import Arrow, Dbt, Relation, Session, typed

__all__ = ["Arrow", "Dbt", "Relation", "Run", "Session", "typed"]

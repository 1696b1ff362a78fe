"""What dbt's Python models call: the bridge between the warehouse's tables and the rest of the package."""

from prevalence.warehouse.run import Run
from prevalence.warehouse.tables import Arrow, Dbt, Relation, Session, typed

__all__ = ["Arrow", "Dbt", "Relation", "Run", "Session", "typed"]

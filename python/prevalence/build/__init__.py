"""Running dbt for a study, and telling how far it has got."""

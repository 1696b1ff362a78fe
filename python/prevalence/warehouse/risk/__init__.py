"""From the survey to each condition's model."""

"""Each method fitted on parts of the survey, and scored on the rest."""

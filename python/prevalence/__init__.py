"""Small-area disease prevalence from a health survey, compared with disease registers."""

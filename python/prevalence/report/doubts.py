"""Why a row of `prevalence_estimates`, named `estimates` in the query, may not bear much weight."""

_FLAGS = {
    "is_small_population": "Its population is very small.",
    "is_low_coverage": "Risk factors are known for only part of its people.",
    "is_imprecise": "The estimate is imprecise.",
    "is_missing_from_a_source": "It is missing from an input file.",
    "do_intervals_disagree": "The bootstrap disagrees with the interval.",
    "is_unsurveyed": "The survey has no respondents, or too few, where most of its people live.",
    "is_extrapolated": "A covariate lies outside the range that the model was fitted on.",
}

IS_DOUBTFUL = f"list_bool_or([{', '.join(f'estimates.{flag}' for flag in _FLAGS)}])"
# Arguments for `concat_ws`.
REASONS = ", ".join(f"if(estimates.{flag}, '{reason}', null)" for flag, reason in _FLAGS.items())
# A register with no model has no such row, and these are the only doubts of which `case_finding` gives no reason.
THIN_DATA = "Its population is very small, or too little is known of where its people live."

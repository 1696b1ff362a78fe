-- What a release holds. Nothing else leaves the working database.
{%- set tables = [
    ref('area_membership'),
    ref('area_shares'),
    ref('areas'),
    ref('build_info'),
    ref('conditions'),
    ref('data_quality'),
    ref('direct_estimates'),
    ref('estimate_summaries'),
    ref('excluded_areas'),
    ref('model_calibration'),
    ref('model_coefficients'),
    ref('model_interactions'),
    ref('model_performance'),
    ref('model_roc_curves'),
    ref('model_selection'),
    ref('model_terms'),
    ref('prevalence_by_age_sex'),
    ref('prevalence_estimates'),
    ref('qof_agreement'),
    ref('qof_comparison'),
    ref('regional_validation'),
    ref('release_changes'),
    ref('sample_characteristics'),
    ref('sample_flow'),
    ref('sample_missingness'),
] %}
select
    unnest({{ tables | map(attribute='identifier') | list }}) as object_name,
    'table' as kind
union all
select
    '{{ ref('cell_weights').identifier }}' as object_name,
    'function' as kind

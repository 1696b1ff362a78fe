-- Each trial's estimates and variances, made as the published ones are.
with trial_totals as materialized (
    select
        *,
        false as is_whole
    from ({{ totals_of(ref('validation_errors'), coefficients_in(ref('validation_fits'))) }})
),

trial_regions as (
    select * from {{ ref('validation_moves') }}
    where area_level is not null
),

variances as (
    {{ with_unexplained('trial_totals', ref('validation_fits'), ref('validation_fits'), 'trial_regions') }}
)

select
    model_id,
    variances.area_code,
    variances.cases / variances.people as prevalence,
    variances.model_variance / pow(variances.people, 2) as model_variance,
    variances.variance / pow(variances.people, 2) as variance,
    (variances.variance + if(study.has_head_counts, {{ chance_variance('variances.slope') }}, null))
    / pow(variances.people, 2) as prediction_variance
from variances
inner join {{ ref('validation_fits') }} as fits using (model_id)
cross join {{ ref('study') }} as study
where variances.area_level = fits.scored_level

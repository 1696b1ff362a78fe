{{ batched_by('candidate_batches') }}

-- Each candidate's cases in each base area, and their standard error, by the very steps that give the estimates.
with targets as materialized (
    {{ targets_of(ref('candidate_cells')) }}
),

strata as materialized (
    select
        *,
        0 as period_id
    from ({{ strata_of('targets', ref('candidate_cells')) }})
),

shares as materialized (
    {{ block_shares_of('targets', ref('candidate_cells')) }}
),

products as materialized (
    {{ block_products('targets', 'shares', ref('candidate_cells'), ref('candidate_waves')) }}
),

risks as (
    {{ stratum_prevalence('products', ref('candidate_cells'), ref('candidate_waves')) }}
),

gradients as (
    {{ case_gradients('strata', 'shares', 'products', ref('candidate_cells'), ref('candidate_waves')) }}
),

vectors as materialized (
    {{ gradient_vectors('gradients', ref('candidate_fits'), ['target_id']) }}
),

variances as (
    {{ delta_variances('vectors', ref('candidate_fits')) }}
)

select
    strata.condition,
    fits.candidate,
    strata.area_code,
    sum(strata.people * risks.prevalence) as cases,
    sqrt(any_value(variances.variance)) as error
from strata
inner join risks using (target_id, stratum_id)
inner join variances using (target_id)
inner join {{ ref('candidate_fits') }} as fits on strata.model_id = fits.model_id and fits.parameter = 1
group by all

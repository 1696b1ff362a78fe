{{ config(materialized='view') }}

-- A multilevel model takes the place of the local one. It has the same terms, and then its covariates.
with models as (
    select papers.* from {{ ref('risk_coefficients') }} as papers
    anti join {{ ref('multilevel_fits') }} using (model_id)
    union all by name
    select * from {{ coefficients_in(ref('multilevel_fits')) }}
)

select
    model_id,
    parameter,
    models.condition,
    models.term,
    models.level,
    models.estimate,
    models.root,
    models.partial_root,
    models.degrees_of_freedom,
    models.t_quantile,
    models.centre,
    papers.estimate as unadjusted_estimate
from models
left join {{ ref('risk_coefficients') }} as papers using (model_id, parameter)

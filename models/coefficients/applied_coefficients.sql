{{ config(materialized='view') }}

-- A multilevel model takes the place of the local one. It has the same terms, and then its covariates.
select
    papers.*,
    papers.estimate as unadjusted_estimate
from {{ ref('risk_coefficients') }} as papers
anti join {{ ref('multilevel_fits') }} using (model_id)
union all by name
select
    fits.*,
    papers.estimate as unadjusted_estimate
from {{ ref('multilevel_fits') }} as fits
left join {{ ref('risk_coefficients') }} as papers using (model_id, parameter)
where fits.parameter is not null

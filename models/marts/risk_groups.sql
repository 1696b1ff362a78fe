-- If one of a stratum's groups is very small, none is shown: the others would give it back.
with judged as (
    select
        shares.*,
        study.is_synthetic,
        min(shares.respondents) over strata >= study.fewest_respondents as is_shown
    from {{ ref('risk_group_shares') }} as shares
    cross join {{ ref('study') }} as study
    window strata as (partition by shares.condition, shares.sex, shares.age_band)
)

select distinct
    condition,
    sex,
    age_band,
    factors,
    is_synthetic,
    if(is_shown, levels, null) as levels,
    if(is_shown, respondents, null) as respondents,
    if(is_shown, share, null) as share
from judged
order by all

-- If one of a stratum's groups is very small, none is shown: the others would give it back. Nor is one stratum of a sex
-- withheld alone, since the totals by sex would give it back: the next smallest goes too.
with strata as (
    select
        shares.condition,
        shares.sex,
        shares.age_band,
        min(shares.respondents) as smallest_group,
        min(shares.respondents) < any_value(study.fewest_respondents) as is_small
    from {{ ref('risk_group_shares') }} as shares
    cross join {{ ref('study') }} as study
    group by all
),

judged as (
    select
        *,
        not is_small and not (
            bool_or(is_small) over sexes and row_number() over (sexes order by smallest_group, age_band) = 2
        ) as is_shown
    from strata
    window sexes as (partition by condition, sex)
)

select distinct
    condition,
    sex,
    age_band,
    shares.factors,
    study.is_synthetic,
    if(judged.is_shown, shares.levels, null) as levels,
    if(judged.is_shown, shares.respondents, null) as respondents,
    if(judged.is_shown, shares.share, null) as share
from {{ ref('risk_group_shares') }} as shares
inner join judged using (condition, sex, age_band)
cross join {{ ref('study') }} as study
order by all

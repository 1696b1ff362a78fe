-- How common the proxy is in each cell of age and level, against its sex as a whole. A cell with some of the proxy
-- and no people has an infinite rate, which is refused. The ages are those that the prevalence is for.
with by_proxy as (
    select * from {{ ref('study_conditions') }}
    where is_by_proxy
),

head_counts as (
    select
        counts.area_code,
        counts.sex,
        counts.first_age,
        counts.last_age,
        by_proxy.condition,
        counts.people as per_year
    from {{ ref('age_sex_counts') }} as counts
    cross join by_proxy
),

people as (
    select
        populations.condition,
        populations.stratum_id,
        marginals.level,
        populations.per_year * coalesce(marginals.share, 1) as people
    from ({{ by_stratum('head_counts', 'proxy_') }}) as populations
    inner join by_proxy using (condition)
    left join {{ ref('marginals') }} as marginals
        on
            populations.area_code = marginals.area_code
            and by_proxy.proxy_factor = marginals.factor
            and marginals.stratum_id in (0, populations.stratum_id)
    where by_proxy.proxy_factor is null or marginals.level is not null
),

amounts as (
    select * from people
    union all by name
    select
        condition,
        stratum_id,
        level,
        per_year
    from ({{ by_stratum(ref('input_proxies'), 'proxy_') }})
    union all by name
    -- A proxy with no split by age and sex has one rate for everyone at a level.
    select
        condition,
        people.stratum_id,
        level,
        people.people * rates.rate as per_year
    from people
    inner join {{ ref('input_proxies') }} as rates using (condition, level)
    where rates.rate is not null
),

cells as (
    select
        amounts.condition,
        strata.sex,
        strata.age_band,
        amounts.level,
        coalesce(sum(amounts.people), 0) as people,
        coalesce(sum(amounts.per_year), 0) as per_year
    from amounts
    inner join {{ ref('study_strata') }} as strata using (stratum_id)
    group by all
)

select
    condition,
    sex,
    age_band,
    level,
    (per_year / sum(per_year) over sexes) / (people / sum(people) over sexes) as relative_rate
from cells
where people > 0 or per_year > 0
window sexes as (partition by condition, sex)

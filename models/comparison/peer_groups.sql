-- Similar areas: equal bands by what age and sex add to the prevalence, each cut again by what all else adds.
with profiles as (
    select
        scores.condition,
        scores.area_code,
        -- Rounded, so that areas which are alike keep their order whatever the order of the sums.
        round(sum(drivers.contribution) filter (where drivers.driver = 'age_sex'), 10) as from_age_sex,
        round(coalesce(sum(drivers.contribution) filter (where drivers.driver != 'age_sex'), 0), 10) as from_the_rest
    from {{ ref('funnel_scores') }} as scores
    inner join {{ ref('centred_drivers') }} as drivers using (condition, area_code)
    group by all
),

sized as (
    select
        profiles.*,
        greatest(floor(sqrt(count(*) over (partition by profiles.condition) / study.peers)), 1)::integer as bands
    from profiles
    cross join {{ ref('study') }} as study
),

banded as (
    select
        *,
        ntile(bands) over (partition by condition order by from_age_sex, area_code) as age_sex_band
    from sized
)

select
    condition,
    area_code,
    (
        (age_sex_band - 1) * bands
        + ntile(bands) over (partition by condition, age_sex_band order by from_the_rest, from_age_sex, area_code)
    )::integer as peer_group
from banded

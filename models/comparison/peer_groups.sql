-- Similar areas: equal bands by the usual prevalence for their ages, each cut again by what all else multiplies it by.
with profiles as (
    select
        condition,
        area_code,
        -- Rounded, so that areas which are alike keep their order whatever the order of the sums.
        round(signals.relative_ratio, 10) as relative_ratio,
        round(fits.usual_by_age / fits.list_size, 10) as from_age,
        round(fits.usual / fits.usual_by_age, 10) as from_the_rest,
        greatest(floor(sqrt(count(*) over (partition by condition) / study.peers)), 1)::integer as bands
    from {{ ref('register_signals') }} as signals
    inner join {{ ref('usual_fits') }} as fits using (condition, area_code)
    cross join {{ ref('study') }} as study
    where signals.signal is not null
),

banded as (
    select
        *,
        ntile(bands) over (partition by condition order by from_age, area_code) as age_band
    from profiles
),

grouped as (
    select
        *,
        (
            (age_band - 1) * bands
            + ntile(bands) over (partition by condition, age_band order by from_the_rest, from_age, area_code)
        )::integer as peer_group
    from banded
)

select
    condition,
    area_code,
    peer_group,
    count(*) over alike as peers,
    rank() over (alike order by relative_ratio desc) as peer_rank,
    quantile_cont(relative_ratio, 0.75) over alike as upper_quartile
from grouped
window alike as (partition by condition, peer_group)

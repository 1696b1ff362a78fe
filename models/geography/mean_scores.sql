-- A base area's covariate, or its score of a factor that it takes as a whole or that a usual register allows for: its
-- own, or the mean of those of its people's homes. Its coverage is the share of its people whose home has one.
with wanted as (
    select factor from {{ ref('study_levels') }}
    where is_whole_area or exists (select 1 from {{ ref('study_registers') }})
    union distinct
    select covariate as factor from {{ ref('study_covariates') }}
),

scores as (
    select
        scores.*,
        geographies.geography
    from {{ ref('input_scores') }} as scores
    inner join wanted using (factor)
    inner join {{ ref('factor_geographies') }} as geographies using (factor)
    where scores.score is not null
),

homes as (
    select
        *,
        patients / sum(patients) over (partition by area_code) as share
    from {{ ref('patient_homes') }}
    where exists (select 1 from wanted)
)

select
    homes.area_code,
    scores.factor,
    weighted_avg(scores.score, homes.patients * lsoa_zones.fraction) as score,
    least(sum(homes.share * lsoa_zones.fraction), 1) as coverage
from scores
inner join {{ ref('lsoa_zones') }} as lsoa_zones using (geography, zone_code)
inner join homes on lsoa_zones.lsoa_code = homes.lsoa_code
group by all
union all
select
    zone_code as area_code,
    factor,
    score,
    1 as coverage
from scores
where geography = 'area' and zone_code in (select base_areas.area_code from {{ ref('base_areas') }} as base_areas)

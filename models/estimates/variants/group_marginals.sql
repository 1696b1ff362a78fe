-- The shares of each group that is known by place: those of its own homes, or else its base area's. So an area that
-- takes one level as a whole keeps it.
with homes as not materialized (
    select homes.* from {{ ref('group_homes') }} as homes
    semi join {{ ref('variant_models') }} as variants on homes.variant_id = variants.variant_id and variants.is_by_place
),

amounts as materialized (
    select amounts.* from ({{ patients_by_level_of('homes', ['area_code', 'variant_id']) }}) as amounts
    semi join {{ ref('study_levels') }} as known on amounts.factor = known.factor and not known.is_whole_area
),

totals as (
    select
        * exclude (level, patients),
        sum(patients) as patients
    from amounts
    group by all
),

groups_with_homes as (
    select distinct
        area_code,
        variant_id
    from homes
)

select
    area_code,
    variant_id as home_group_id,
    factor,
    stratum_id,
    amounts.level,
    amounts.patients / totals.patients as share
from amounts
inner join totals using (area_code, variant_id, factor, stratum_id)
union all
select
    area_code,
    variant_id as home_group_id,
    factor,
    stratum_id,
    marginals.level,
    marginals.share
from groups_with_homes
inner join {{ ref('marginals') }} as marginals using (area_code)
anti join totals using (area_code, variant_id, factor, stratum_id)
order by area_code

-- The shares of each group that is known by place, from its own homes. An area that takes one level as a whole keeps it.
with homes as not materialized (
    select homes.* from {{ ref('group_homes') }} as homes
    semi join {{ ref('variant_models') }} as variants on homes.variant_id = variants.variant_id and variants.is_by_place
),

amounts as materialized (
    select amounts.* from ({{ patients_by_level_of('homes', ['area_code', 'variant_id']) }}) as amounts
    semi join {{ ref('study_levels') }} as levels on amounts.factor = levels.factor and not levels.is_whole_area
),

totals as (
    select
        * exclude (level, patients),
        sum(patients) as patients
    from amounts
    group by all
)

select
    amounts.* exclude (patients),
    amounts.patients / totals.patients as share
from amounts
inner join totals using (area_code, variant_id, factor, stratum_id)
order by amounts.area_code

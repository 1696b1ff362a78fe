-- An area's share of every level of each factor that it has data for, zeros included: the mean of its
-- patients' home-LSOA shares, or its own figures where the table is by area, or all of one level if the study says so.
-- Its coverage is of its whole list, since a list that has outgrown its LSOA rows holds people whom they miss.
with patients as (
    select
        area_code,
        greatest(placed_patients, listed_patients) as patients
    from {{ ref('known_areas') }}
),

partly_covered as (
    select
        homes.area_code,
        shares.factor,
        shares.stratum_id,
        sum(homes.patients * shares.share * (1 - shares.coverage)) as uncovered
    from {{ ref('lsoa_shares') }} as shares
    inner join {{ ref('patient_homes') }} as homes using (lsoa_code)
    where shares.coverage < 1
    group by all
),

amounts as (
    select
        mapped.area_code,
        mapped.factor,
        mapped.stratum_id,
        mapped.level,
        mapped.patients as amount,
        patients.patients
    from {{ ref('patients_by_level') }} as mapped
    inner join patients using (area_code)
    union all
    select
        own.zone_code as area_code,
        own.factor,
        own.stratum_id,
        own.level,
        own.amount,
        sum(own.amount) over (partition by own.zone_code, own.factor, own.stratum_id) as patients
    from {{ ref('zone_amounts') }} as own
    inner join {{ ref('factor_geographies') }} as geographies on own.factor = geographies.factor
    inner join {{ ref('base_areas') }} as base_areas on own.zone_code = base_areas.area_code
    where geographies.geography = 'area' and own.amount > 0
),

totals as (
    select
        area_code,
        factor,
        stratum_id,
        sum(amount) as amount,
        any_value(patients) as patients
    from amounts
    group by all
)

select
    totals.area_code,
    totals.factor,
    totals.stratum_id,
    levels.level,
    coalesce((levels.level = whole.level)::double, coalesce(amounts.amount, 0) / totals.amount) as share,
    least((totals.amount - coalesce(partly_covered.uncovered, 0)) / totals.patients, 1) as coverage
from totals
left join partly_covered using (area_code, factor, stratum_id)
left join {{ ref('whole_area_levels') }} as whole using (area_code, factor)
inner join {{ ref('study_levels') }} as levels on totals.factor = levels.factor
left join amounts
    on
        totals.area_code = amounts.area_code
        and totals.factor = amounts.factor
        and totals.stratum_id = amounts.stratum_id
        and levels.level = amounts.level
order by totals.area_code

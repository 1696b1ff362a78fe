{{ batched_by('area_batches') }}

with strata as not materialized (
    select * exclude (area_code) from ({{ with_age_sex_cells(areas_in_batch(ref('stratum_periods'))) }})
),

gradients as (
    {{ target_gradients(
        'strata',
        areas_in_batch(ref('block_shares')),
        areas_in_batch(ref('block_products')),
        ref('applied_coefficients'),
        ref('risk_cells'),
        ref('risk_waves'),
        targets_in_batch(ref('raked_risks'))
    ) }}
),

errors as (
    {{ errors_of('gradients', areas_in_batch(ref('targets')), ref('applied_coefficients'), ref('region_effects')) }}
)

select * from errors

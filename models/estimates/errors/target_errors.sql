{{ batched_by('area_batches') }}

with strata as not materialized (
    select * exclude (area_code) from ({{ with_age_sex_cells(areas_in_batch(ref('stratum_periods'))) }})
),

shares as materialized (
    select shares.* from {{ areas_in_batch(ref('block_shares')) }} as shares
    inner join {{ ref('risk_cells') }} as cells on shares.first_cell_id = cells.cell_id
    semi join {{ ref('applied_coefficients') }} as known on cells.model_id = known.model_id and known.root is not null
),

blocks as (
    {{ block_transforms('shares', ref('risk_cells'), ref('risk_waves')) }}
),

gradients as (
    {{ target_gradients(
        'strata',
        'blocks',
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

{{ batched_by('area_batches') }}

with missed as (
    select
        adjustments.condition,
        strata.stratum_id,
        adjustments.standard_error
    from {{ ref('risk_adjustments') }} as adjustments
    inner join {{ ref('study_strata') }} as strata on adjustments.min_age <= strata.first_age
    where adjustments.adjustment = 'false_negatives'
),

age_sex_cells as (
    select
        cells.*,
        missed.standard_error as missed_error
    from {{ ref('risk_cells') }} as cells
    left join missed using (condition, stratum_id)
    where cells.kind = 'age_sex'
),

strata as not materialized (
    select
        periods.* exclude (area_code),  -- noqa: RF02
        cells.cell_id,
        cells.block_stratum_id,
        cells.missed_error
    from {{ areas_in_batch(ref('stratum_periods')) }} as periods
    inner join age_sex_cells as cells using (model_id, stratum_id)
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

-- What is to be estimated: each condition in each base area, or the reason that it cannot be.
with every_pair as (
    {{ targets_of(ref('risk_cells')) }}
)

select * from ({{ with_offsets('every_pair', ref('area_offsets')) }})  -- noqa: AM04
order by target_id

-- An area's expected cases, weighed by how often cases of their ages are registered. The median area sets the level
-- of what is usual, since no slip in a register can move it.
with weighed as (
    select
        condition,
        expected.area_code,
        expected.register,
        sum(expected.expected_cases * ratios.ratio) as weighed_cases
    from {{ ref('expected_by_age') }} as expected
    inner join {{ ref('age_ratios') }} as ratios using (condition, age_band)
    group by all
)

select
    *,
    weighed_cases * median(register / weighed_cases) over (partition by condition) as usual
from weighed

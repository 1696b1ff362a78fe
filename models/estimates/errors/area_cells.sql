{{ config(materialized='view') }}

-- Each estimated area's shares of all its model's cells, as the bootstrap's matrix products need them.
with parts as (
    select
        area_code,
        target_id,
        range(first_cell_id, first_cell_id + len(shares)) as cell_ids,
        shares
    from {{ ref('block_shares') }}
    union all
    select
        area_code,
        target_id,
        [cell_id] as cell_ids,
        [share] as shares
    from {{ ref('target_strata') }}
)

select
    targets.condition,
    study.base_level as area_level,
    targets.area_code,
    targets.population,
    {{ logit('(targets.cases / targets.population)') }}
    - {{ logit('(targets.independent_cases / targets.population)') }} as shift,
    flatten(list(parts.cell_ids)) as cell_ids,
    flatten(list(parts.shares)) as shares
from {{ ref('base_estimates') }} as targets
-- The area code lets a filter on it reach the parts.
inner join parts on targets.target_id = parts.target_id and targets.area_code = parts.area_code
cross join {{ ref('study') }} as study
where targets.cases is not null
group by all

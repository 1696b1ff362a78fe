-- The age-sex strata that have people in each estimated area, with the log odds that each adds.
select
    targets.target_id,
    targets.model_id,
    populations.stratum_id,
    cells.cell_id,
    cells.effect,
    populations.people,
    populations.register_people,
    populations.people / targets.population as share
from {{ ref('targets') }} as targets
inner join {{ ref('stratum_populations') }} as populations using (condition, area_code)
inner join {{ ref('risk_cells') }} as cells
    on targets.model_id = cells.model_id and populations.stratum_id = cells.stratum_id
where targets.exclusion is null and cells.kind = 'age_sex'

-- Every area's groups, by stratum. An apportioned area's come from the people who live there, whereas its own estimate
-- is a fraction of each base area's. So they are scaled to add up to that.
with parts as not materialized (
    select
        model_id,
        area_code,
        group_id,
        unnest(stratum_ids) as stratum_id,
        unnest(stratum_people) as people,
        unnest(stratum_cases) as cases
    from {{ ref('variant_errors') }}
),

totals as materialized (
    select
        totals.*,
        variants.condition,
        variants.name,
        {{ is_apportioned('totals.area_level') }} as is_apportioned
    from (
        {{ rolled_up('parts', ['model_id', 'group_id', 'stratum_id'], ['people', 'cases'], by_group=true) }}
    ) as totals
    inner join {{ ref('variant_models') }} as variants using (model_id, group_id)
)

select * exclude (name, is_apportioned) from totals  -- noqa: AM04
where not is_apportioned
union all by name
select
    totals.* exclude (name, is_apportioned, people, cases),  -- noqa: RF02
    {{ for_each('totals.# * wholes.# / sum(totals.#) over all_groups as #', ['people', 'cases']) }}
from totals
inner join {{ ref('stratum_totals') }} as wholes using (condition, area_level, area_code, stratum_id)
where totals.is_apportioned
window all_groups as (partition by condition, area_level, area_code, stratum_id, totals.name)

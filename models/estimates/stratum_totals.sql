with parts as not materialized (
    select
        condition,
        stratum_id,
        area_code,
        people,
        cases,
        people * independent_risk as independent_cases
    from {{ ref('stratum_estimates') }}
)

select * from ({{ rolled_up('parts', ['condition', 'stratum_id'], ['people', 'cases', 'independent_cases']) }})

-- A proxy spreads a known total, so the published areas give back the sum of the others.
with checks as (
    select
        'proxy_total_hides_withheld' as check_name,
        condition,
        'areas are withheld alone, so that the proxy''s known total gives the cases back. Change withhold_below'
            as meaning,
        (count(*) filter (where base.exclusion = 'withheld') = 1)::integer as affected,
        count(*) as total
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    cross join {{ ref('study') }} as study
    where conditions.is_by_proxy and study.withhold_below > 0
    group by condition
)

{{ counted_checks('checks', 'affected = 1') }}

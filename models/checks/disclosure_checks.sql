-- What cannot be withheld, because the estimates themselves rest on it.
with local_terms as (
    select distinct
        condition,
        term
    from {{ ref('risk_fits') }}
    where model = 'local' and term != 'intercept'
),

checks as (
    select
        'model_groups_are_large' as check_name,
        condition,
        count(small.term) as affected,
        count(*) as total,
        coalesce(bool_or(small.spans_local), false) as is_error,
        concat(
            'terms of the local model have a group below thresholds.fewest_respondents',
            ' (' || string_agg(small.term, ', ' order by small.term) || '), whose health its coefficients ',
            if(bool_or(small.spans_local), 'would give away', null),
            if(not bool_or(small.spans_local), 'hint at', null),
            if(count(small.term) > 0, '. Merge that level with another in study.yml', null)
        ) as meaning
    from local_terms
    left join {{ ref('risk_small_terms') }} as small using (condition, term)
    group by condition
    union all
    -- A proxy spreads a known total, so the published areas give back the sum of the others.
    select
        'proxy_total_hides_withheld' as check_name,
        condition,
        (count(*) filter (where base.exclusion = 'withheld') = 1)::integer as affected,
        count(*) as total,
        affected = 1 as is_error,
        'areas are withheld alone, so that the proxy''s known total gives the cases back. Change withhold_below'
            as meaning
    from {{ ref('base_estimates') }} as base
    inner join {{ ref('study_conditions') }} as conditions using (condition)
    cross join {{ ref('study') }} as study
    where conditions.is_by_proxy and study.withhold_below > 0
    group by condition
)

{{ counted_checks('checks', 'is_error') }}

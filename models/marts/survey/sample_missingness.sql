with tallies as (
    select
        condition,
        wave_group,
        variable,
        sum(respondents)::bigint as respondents,
        coalesce(sum(respondents) filter (where level is null), 0)::bigint as missing
    from {{ ref('survey_answers') }}
    where sex_group = 'all' and variable != 'outcome'
    group by all
)

select
    tallies.condition,
    tallies.wave_group as wave,
    tallies.variable,
    tallies.respondents,
    tallies.missing,
    study.is_synthetic,
    tallies.missing / tallies.respondents as missing_share
from tallies
cross join {{ ref('study') }} as study
order by tallies.condition, tallies.wave_group, tallies.variable

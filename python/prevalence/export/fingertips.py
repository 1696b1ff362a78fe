"""The estimates under the headings of a Fingertips download. What only Fingertips can know is left blank."""

from pathlib import Path

from prevalence.export.delimited import write_csv
from prevalence.export.release import Release

_ROWS = """
    with named as (
        select
            areas.*,
            concat(levels.prefix, {code}) as code,
            case
                when levels.type is not null then levels.type
                when areas.placement = 'all' then areas.area_name
                when areas.area_level = 'practice' then 'GPs'
                else areas.area_level
            end as type
        from areas
        left join (select unnest($levels::struct(level text, start text, type text, prefix text)[], recursive := true))
            as levels on areas.area_level = levels.level and starts_with({code}, levels.start) and not is_unallocated
        qualify row_number() over (partition by area_level, area_code order by length(levels.start) desc) = 1
    )
    select
        null::integer as "Indicator ID",
        concat(if(estimates.is_synthetic, 'SYNTHETIC: ', ''), conditions.label, ' (modelled prevalence)')
            as "Indicator Name",
        parents.code as "Parent Code",
        parents.area_name as "Parent Name",
        areas.code as "Area Code",
        estimates.area_name as "Area Name",
        areas.type as "Area Type",
        if(
            len($sexes) > 1 and list_has_all(string_split(conditions.sexes, ', '), $sexes),
            'Persons',
            upper(conditions.sexes[1]) || conditions.sexes[2:]
        ) as "Sex",
        case
            when conditions.max_age is not null then format('{}-{} yrs', conditions.min_age, conditions.max_age)
            when conditions.min_age > 0 then format('{}+ yrs', conditions.min_age)
            else 'All ages'
        end as "Age",
        null::varchar as "Category Type",
        null::varchar as "Category",
        $period::varchar as "Time period",
        100 * estimates.prevalence as "Value",
        100 * estimates.lower_95 as "Lower CI 95.0 limit",
        100 * estimates.upper_95 as "Upper CI 95.0 limit",
        null::double as "Lower CI 99.8 limit",
        null::double as "Upper CI 99.8 limit",
        estimates.cases as "Count",
        estimates.population as "Denominator",
        concat_ws(
            ' ',
            if(estimates.is_synthetic, 'SYNTHETIC: made-up data.', null),
            'Modelled estimate.',
            if(estimates.is_small_population, 'Small population.', null),
            if(estimates.is_low_coverage, 'Low coverage.', null),
            if(estimates.is_imprecise, 'Imprecise.', null),
            if(estimates.do_intervals_disagree, 'The bootstrap gives a different interval.', null),
            if(estimates.is_missing_from_a_source, 'Missing from an input file.', null),
            if(estimates.is_apportioned, 'Apportioned by where patients live.', null),
            estimates.interval_note
        ) as "Value note",
        'Cannot be calculated' as "Recent Trend",
        'Not compared' as "Compared to England value or percentiles",
        'Not compared' as "Compared to percentiles",
        left($period::varchar, 4)::integer * 10000 as "Time period Sortable",
        null::varchar as "New data",
        null::varchar as "Compared to goal",
        if($period::varchar is null, null, '1y') as "Time period range"
    from prevalence_estimates as estimates
    inner join conditions using (condition)
    inner join named as areas using (area_level, area_code)
    left join named as parents on areas.parent_level = parents.area_level and areas.parent_code = parents.area_code
    order by estimates.condition, estimates.area_level, estimates.area_code
"""


def write_fingertips(release: Release, path: Path, period: str | None) -> list[str]:
    """Returns notes for the user."""
    sexes = list(release.settings["factors"]["sex"]["levels"])
    levels = [
        {"level": level, "start": start, "type": name, "prefix": own["prefix"]}
        for level, own in release.settings["areas"].get("fingertips", {}).items()
        for start, name in own["type"].items()
    ]
    # An older release has only the areas' own codes.
    query = _ROWS.replace(
        "{code}", "official_code" if "official_code" in release.tables["areas"].column_names else "area_code"
    )
    write_csv(release.session.sql(query, params={"sexes": sexes, "period": period, "levels": levels}), path)
    return [] if period else [f'"Time period" is blank in {path.name}. Give the year of your inputs with --period.']

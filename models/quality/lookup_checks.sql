-- A best-fit lookup gives each LSOA of one vintage a single partner, so it leaves out the other parts of those that
-- were split. A lookup that was cut down to one region leaves out most LSOAs, and is no fault.
with lsoas as (
    select
        lookup,
        geography,
        code
    from {{ ref('input_lookups') }}
    where {{ is_lsoa('code') }}
),

vintages as (
    select
        lookup,
        count(*) = count(distinct code) as has_no_repeats
    from lsoas
    group by lookup, geography
),

between_vintages as (
    select
        lookup,
        bool_or(has_no_repeats) as has_one_partner_each
    from vintages
    group by all
    having count(*) > 1
),

table_codes as (
    {{ table_codes() }}
),

zones as (
    select distinct
        geographies.geography,
        table_codes.zone_code as code
    from table_codes
    inner join {{ ref('factor_geographies') }} as geographies using (factor)
),

-- A table on the homes' own vintage may meet either column.
listed as (
    select distinct
        lookup,
        unnest([geography, 'home']) as geography,
        code,
        {{ code_family('code') }} as code_family
    from lsoas
),

tallies as (
    select
        between_vintages.lookup,
        count(distinct zones.code) as total,
        count(distinct zones.code) filter (where listed.code is null) as absent,
        min(zones.code) filter (where listed.code is null) as example,
        bool_and(between_vintages.has_one_partner_each) and absent > 0 and 2 * absent < total as is_best_fit
    from between_vintages
    cross join zones
    left join listed
        on between_vintages.lookup = listed.lookup and zones.geography = listed.geography and zones.code = listed.code
    where
        {{ is_lsoa('zones.code') }}
        and {{ code_family('zones.code') }} in (select distinct families.code_family from listed as families)
    group by all
)

select
    'lookup_is_exact_fit' as check_name,
    files.input,
    files.input as subject,
    tallies.total,
    if(tallies.is_best_fit, tallies.absent, 0) as affected,
    if(tallies.is_best_fit, 'error', 'pass') as outcome,
    files.file || if(
        tallies.is_best_fit,
        format(
            ' seems to be a best-fit lookup: {:,} of the tables'' {:,} LSOAs, such as {}, are not in it. '
            || 'An LSOA that was split would take the figures of only one part. Use the exact-fit lookup.',
            tallies.absent, tallies.total, tallies.example
        ),
        ': it does not look like a best-fit lookup.'
    ) as message
from tallies
inner join {{ ref('input_checks') }} as files
    on files.input = 'inputs.lookups.' || tallies.lookup and files.file is not null

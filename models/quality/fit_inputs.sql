{{ config(post_hook=["{{ stamp_by_content() }}", "{{ refuse_stale_fits() }}"]) }}

-- Hashes of all that the fits rest on: everything but the areas' own files and the settings that name them.
-- depends_on: {{ ref('input_quality') }}
select
    md5(json_merge_patch(
        settings, '{"inputs": null, "name": null, "downloads": null, "description": null, "keep_releases": null}'
    )) as choices,
    md5((
        select coalesce(string_agg(files.sha256 order by files.input), '')
        from {{ ref('input_checks') }} as files
        where not starts_with(files.input, 'inputs.')
    )) as files,
    -- The same files give other rows if a value comes from a file's name or from the clock.
    (
        select coalesce(sum(hash(survey)), 0)::varchar from {{ ref('input_survey') }} as survey  -- noqa: AL05, RF02
    ) as respondents
from {{ ref('study') }}

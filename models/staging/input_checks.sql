{{ config(post_hook=["{{ log_what_was_read(this) }}", "{{ never_keep_failed_readers() }}"]) }}

{%- set parts = {
    'input': 'varchar', 'check_name': 'varchar', 'subject': 'varchar', 'outcome': 'varchar',
    'affected': 'integer', 'total': 'integer', 'message': 'varchar',
    'file': 'varchar', 'bytes': 'double', 'sha256': 'varchar', 'dated': 'date', 'ends_mid_line': 'boolean',
    'files': [{'file': 'varchar', 'bytes': 'bigint', 'sha256': 'varchar'}],
} %}

with findings as (
    select finding from {{ ref('read_population') }}
    union all
    select finding from {{ ref('read_registrations') }}
    union all
    select finding from {{ ref('read_hierarchy') }}
    union all
    select finding from {{ ref('read_lookups') }}
    union all
    select finding from {{ ref('read_registers') }}
    union all
    select finding from {{ ref('read_projections') }}
    union all
    select finding from {{ ref('read_deaths') }}
    union all
    select finding from {{ ref('read_proxies') }}
    union all
    select finding from {{ ref('read_rates') }}
    union all
    select finding from {{ ref('read_tables') }}
    union all
    select finding from {{ ref('read_survey') }}
    union all
    select finding from {{ ref('read_model_files') }}
    union all
    select finding from {{ ref('read_boundaries') }}
),

parsed as (
    select from_json(finding, '{{ parts | tojson }}') as parts from findings
    where finding is not null
)

select unnest(parts) from parsed

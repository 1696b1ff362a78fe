-- Raised rather than returned, because dbt shows a failing test's row count but not its rows.
select error(string_agg(message, chr(10) order by check_name desc, subject asc)) as problems
from {{ ref('data_quality') }}
where outcome = 'error'
having count(*) > 0

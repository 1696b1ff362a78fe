select
    trust.*,
    study.is_synthetic
from {{ ref('register_trust') }} as trust
cross join {{ ref('study') }} as study
order by trust.condition

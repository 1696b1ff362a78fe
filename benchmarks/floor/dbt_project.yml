# The least that a dbt project with a Python model can take.
name: floor
profile: floor

flags:
  send_anonymous_usage_stats: false

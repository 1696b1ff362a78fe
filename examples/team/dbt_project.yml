name: team
version: "1.0.0"
profile: team

flags:
  send_anonymous_usage_stats: false

vars:
  # A shipped study's name, or the path of your own. `data` names the folder of its files.
  study: demo

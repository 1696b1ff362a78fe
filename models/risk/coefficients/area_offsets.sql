{{ offsets_of(ref('multilevel_fits')) }}
order by area_code

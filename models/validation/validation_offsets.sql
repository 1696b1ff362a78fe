{{ offsets_of(ref('validation_fits')) }}
order by area_code

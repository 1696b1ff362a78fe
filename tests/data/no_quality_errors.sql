{{ raise_quality_errors(ref('data_quality')) }}

{{ raise_quality_errors(ref('input_quality')) }}

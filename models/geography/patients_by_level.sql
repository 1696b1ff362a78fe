{{ patients_by_level_of(ref('patient_homes'), ['area_code']) }}

description: >-
  A case-finding list for each of QOF's registers, in every GP practice in England. Hypertension, COPD and stroke have
  england-current's models. The others have none, so they have a usual register and a signal, but no estimate.

extends: ../england-current
what_ifs: null
groups: []

# Each register's ages are those that its file gives.
conditions:
  af: {label: Atrial fibrillation, qof_group: AF}
  asthma: {label: Asthma, qof_group: AST}
  cancer: {label: Cancer, qof_group: CAN}
  chd: {label: Coronary heart disease, qof_group: CHD}
  ckd: {label: Chronic kidney disease, qof_group: CKD}
  dementia: {label: Dementia, qof_group: DEM}
  depression: {label: Depression, qof_group: DEP}
  diabetes: {label: Diabetes, qof_group: DM}
  epilepsy: {label: Epilepsy, qof_group: EP}
  heart_failure: {label: Heart failure, qof_group: HF}
  learning_disability: {label: Learning disability, qof_group: LD}
  non_diabetic_hyperglycaemia: {label: Non-diabetic hyperglycaemia, qof_group: NDH}
  obesity: {label: Obesity, qof_group: OB}
  osteoporosis: {label: Osteoporosis, qof_group: OST}
  palliative_care: {label: Palliative care, qof_group: PC}
  peripheral_arterial_disease: {label: Peripheral arterial disease, qof_group: PAD}
  rheumatoid_arthritis: {label: Rheumatoid arthritis, qof_group: RA}
  severe_mental_illness: {label: Severe mental illness, qof_group: MH}

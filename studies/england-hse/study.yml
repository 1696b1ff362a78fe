description: >-
  The areas of the study "england", with models fitted on your licensed copy of the Health Survey for
  England 2013 and 2014 (UK Data Service studies 7649 and 7919).

# These names and codes come from the technical documents and public analysis scripts, not from the
# survey's own dictionaries. A code that is not listed stops the build, but a code with another meaning
# cannot: compare every mapping with your dictionary, above all those marked "unconfirmed".
extends: ../england

areas:
  apportioned: [local_authority, region]

inputs:
  lookups:
    regions:
      file: Local_Authority_District_to_Region*
      geographies:
        local_authority: {code: LAD22CD}
        region: {code: RGN22CD, name: RGN22NM}

survey:
  waves:
    2013:
      file: hse2013ai.*
      derive:
        # Not applicable and don't know count as no, and so does high blood pressure in pregnancy alone.
        told_high_bp: coalesce(docbp = 1, false) and othbp is distinct from 2
    2014:
      file: hse2014ai.*
      rename: {age90: age, origin3: origin}
      derive:
        told_high_bp: coalesce(bp1 = 1, false)
  design: {id: pserial, weight: wt_nurse, stratum: cluster, psu: psu}
  missing: [-1, -2, -6, -7, -8, -9, -90]
  columns:
    docbp: {codes: [1, 2]}
    othbp: {codes: [1, 2]}
    bp1: {codes: [1, 2]}
    bprespc: {range: [1, 9]}
    omsysval: {range: [40, 300]}
    omdiaval: {range: [20, 200]}
    bpmedd2: {codes: [0, 1]}
    diabete2: {codes: [1, 2]}
    BCond_7_HProf: {codes: [1, 2]}  # unconfirmed
  derive:
    # The survey's readings are already the mean of the second and third.
    high_bp: case when bprespc = 1 then omsysval >= 140 or omdiaval >= 90 end
    bp_category: 2 * high_bp::integer + bpmedd2
  eligible: age >= 16
  describe: [blood_pressure]
  region: region

factors:
  sex:
    levels: {female: {codes: 2}, male: {codes: 1}}
  age_band:
    survey: age
  ethnicity:
    survey: origin
    missing_as: white  # as the technical documents do
    levels:
      white: {codes: [1, 2, 3, 4]}
      mixed: {codes: [5, 6, 7, 8]}
      south_asian: {codes: [9, 10, 11]}
      black: {codes: [14, 15, 16]}
      other: {codes: [12, 13, 17, 18]}
  qualification:
    survey: topqual3
    levels:
      degree: {codes: [1, 2]}  # the census's level 4 includes higher education below a degree
      a_level: {codes: 3}
      o_level: {codes: 4}
      cse: {codes: 5}
      foreign: {codes: 6}
      none: {codes: 7}
  occupation:
    survey: nssec8  # the order of codes 1 to 8 is unconfirmed
    levels:
      higher_managerial: {codes: 1}
      lower_managerial: {codes: 2}
      intermediate: {codes: 3}
      small_employer: {codes: 4}
      lower_supervisory: {codes: 5}
      semi_routine: {codes: 6}
      routine: {codes: 7}
      never_worked: {codes: 8}
      other: {codes: 99}
  illness:
    survey: limlast  # unconfirmed
    local: null
    levels: {none: {codes: 3}, non_limiting: {codes: 2}, limiting: {codes: 1}}
  deprivation:
    survey: qimd  # 1 is the least deprived here, but the most deprived in official deciles
    levels:
      least_deprived: {codes: 1}
      less_deprived: {codes: 2}
      middle: {codes: 3}
      more_deprived: {codes: 4}
      most_deprived: {codes: 5}
  bmi:
    survey: bmival
    local: null
    levels:
      underweight: {range: [8, 18.5]}
      normal: {range: [18.5, 25]}
      overweight: {range: [25, 30]}
      obese: {range: [30, 40]}
      severely_obese: {range: [40, 100]}
  # The local models take illness in two levels and BMI in four, as the technical documents' do.
  illness_local:
    collapses: illness
    local: {table: illness, total: All usual residents}
    levels:
      not_limiting: {merges: [none, non_limiting], columns: Not disabled under the Equality Act}
      limiting: {columns: Disabled under the Equality Act}
  bmi_local:
    collapses: bmi
    reference: normal
    local: {table: excess_weight}
    levels:
      underweight: {amount: (100 - value) * 3 / 47}
      normal: {amount: (100 - value) * 44 / 47}
      overweight: {amount: value * 35 / 54}
      obese: {merges: [obese, severely_obese], amount: value * 19 / 54}
  blood_pressure:
    survey: bp_category
    levels:
      normotensive: {codes: 0}
      controlled: {codes: 1}
      untreated: {codes: 2}  # high and not on medicine, which is not the same as undiagnosed
      uncontrolled: {codes: 3}
  region:
    survey: gor1
    levels:
      E12000001: {codes: 1}  # North East
      E12000002: {codes: 2}  # North West
      E12000003: {codes: 3}  # Yorkshire and the Humber
      E12000004: {codes: 4}  # East Midlands
      E12000005: {codes: 5}  # West Midlands
      E12000006: {codes: 6}  # East of England
      E12000007: {codes: 7}  # London
      E12000008: {codes: 8}  # South East
      E12000009: {codes: 9}  # South West

conditions:
  hypertension_diagnosed:
    published: null
    outcome: told_high_bp
    eligible: high_bp is not null
    terms: [sex, age_band, qualification, ethnicity, occupation, deprivation, bmi, illness]
  hypertension_undiagnosed:
    published: null
    outcome: high_bp and not told_high_bp
    eligible: high_bp is not null
    terms: [sex, age_band, bmi, illness, deprivation]
  depression:
    published: null
    outcome: BCond_7_HProf = 1
    eligible: wt_nurse > 0
    waves: [2014]
    terms: [sex, age_band, ethnicity, bmi, occupation, illness, deprivation]
  diabetes:
    label: Diagnosed diabetes
    qof_group: DM
    outcome: diabete2 = 1
    weight: wt_int
    terms: [sex, age_band, ethnicity, bmi, deprivation]

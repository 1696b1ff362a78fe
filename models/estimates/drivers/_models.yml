models:
  - name: base_drivers
    description: One row for each estimated target and driver.
  - name: centred_drivers
    description: One row for each condition, estimated base area and driver.

# yaml-language-server: $schema=study.schema.json
# N2Cloud: a building's two elastic-perfectly-plastic oscillators under 50 unscaled record pairs.
name: n2cloud
records:
  sources:
    - suite: fema-p695
hazard:
  im: RotD50(0.44)
  second_order: {k0: 4.2e-4, k1: 2.6, k2: 0.3}
  statistic: median
  beta_uh: 0.45
limit_states:
  SLD: {poe: 0.63, years: 50}
  SLV: {poe: 0.10, years: 50}
  SLC: {poe: 0.05, years: 50}
structures:
  oscillator:
    type: sdof
    damping: 0.05
    x: {period: 0.373, yield_sa: 0.62, capacity: {SLD: 0.028, SLV: 0.042, SLC: 0.052}, collapse: 0.062}
    y: {period: 0.468, yield_sa: 0.52, capacity: {SLD: 0.036, SLV: 0.056, SLC: 0.070}, collapse: 0.085}
analyses:
  n2cloud: {structure: oscillator, method: cloud, fits: [cloud, mca], im: RotD50(0.44)}

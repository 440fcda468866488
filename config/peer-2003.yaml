# yaml-language-server: $schema=study.schema.json
# The worked examples of Jalayer and Cornell (2003). They need no model and no record.
name: peer-2003
# The report reads one curve as the mean for its checks, and as the median for the limit-state frequency.
sites:
  mean: {im: Sa(1.0), power_law: &curve {k0: 0.00124, k: 3.03}, statistic: mean}
  median: {im: Sa(1.0), power_law: *curve, statistic: median, beta_uh: 0.1650165}  # 0.5 in terms of rate, over k
limit_states:
  CP: {rate: 4e-4}
demands:
  frequency: &drift
    given: {a: 0.0325, b: 1.002, beta: 0.299}
    levels: [0.02]
    capacity: {CP: 0.07}
    beta_rc: 0.2
    beta_ud: 0.055
    beta_uc: 0.1
  design: {<<: *drift, beta_ud: 0.15, beta_uc: 0.15}
fragilities:
  capacity: {limit_state: CP, median: 2.15, beta: 0.2}
report:
  figure_formats: [png, pdf]
paper:
  citation: Jalayer and Cornell (2003), A technical framework for probability-based DCFD seismic formats, PEER 2003/08.
  tables:
    worked-examples:
      caption: The worked examples, computed without rounding, beside the printed values.
      table: demand_checks
      where: {site: mean}
      columns: {dcfd: fd}
      rows:
        - {label: rate of a drift above 0.02, table: demand_hazard, where: {demand: frequency, level: 0.02}, column: rate_closed_form, published: [0.0105]}
        - {label: limit-state frequency, where: {demand: frequency}, column: rate_closed_form, published: [2.2e-4]}
        - {label: its mean, where: {demand: frequency, site: median}, column: mean_rate, published: [2.68e-4]}
        - {label: "Sa at the target rate [g]", where: &design {demand: design}, column: im_at_target, published: [1.458]}
        - {label: demand factor, where: *design, column: gamma, published: [1.144]}
        - {label: capacity factor, where: *design, column: phi, published: [0.94]}
        - {label: factored demand, where: *design, column: fd, published: [0.0538]}
        - {label: factored capacity, where: *design, column: fc, published: [0.0658]}
        - {label: K_x, where: *design, column: kx, published: [0.953]}
        - {label: confidence, where: *design, column: confidence, published: [0.83]}
        - {label: "IM-based factored capacity [g]", table: checks, column: fc, published: [2.0]}
  claims:
    - text: The closed form equals the integral under its own assumptions
      table: demand_checks
      of: {column: rate_closed_form, where: &once {demand: design, site: mean}}
      over: {column: rate_integrated, where: *once}
      between: [0.999, 1.001]
      by: [limit_state]

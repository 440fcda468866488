# yaml-language-server: $schema=../config/frame.schema.json
# A three-storey, two-bay frame of an older apartment building, with clay infills. It is invented.
grid: {x: [4.5, 4.5]}
storeys: [3.2, 3.0, 3.0]
materials: {fc: 20, fy: 400}
sections:
  column: {b: 0.30, h: 0.35, top: [3, 0.016], ties: {diameter: 0.006, spacing: 0.15}}
  upper column: {b: 0.30, h: 0.30, top: [3, 0.014], ties: {diameter: 0.006, spacing: 0.15}}
  beam: {b: 0.30, h: 0.50, top: [4, 0.016], bottom: [3, 0.014], ties: {diameter: 0.008, spacing: 0.15}}
columns:
  - {section: column}
  - {section: upper column, storeys: [3]}
beams:
  - {section: beam}
masonry:
  # A thin clay panel, after Hak et al. (2012).
  clay:
    thickness: 0.08
    e_vertical: 1873
    e_horizontal: 991
    shear_modulus: 1089
    compression: 2.02
    sliding: 0.44
    diagonal: 0.55
    backbone: calibrated
infills:
  - {masonry: clay, at: [A-B]}
  - {masonry: clay, at: [B-C], opening: [1.4, 1.3]}
loads: {floor: [9.5, 9.5, 7.5], width: 5}

# yaml-language-server: $schema=../config/frame.schema.json
# A look-alike of a transverse frame of the Van Nuys hotel. No drawings were at hand: the bays, storeys,
# sections and nominal strengths are unconfirmed figures from the literature, and the bars of the beams,
# the loads and the share of weight that this frame braces are assumed. Jalayer (2018) gives T1 = 1.11 s.
grid: {x: [6.12, 6.35, 6.12]}
storeys: [4.11, 2.65, 2.65, 2.65, 2.65, 2.65, 2.65]
materials: {fc: 20.7, fy: 414, fyw: 276}
sections:
  first: {b: 0.356, h: 0.508, cover: 0.06, fc: 34.5, top: [3, 0.0287], side: [1, 0.0287], ties: &heavy {diameter: 0.0095, spacing: 0.305}}
  second: {b: 0.356, h: 0.508, cover: 0.06, fc: 27.6, top: [3, 0.0287], ties: *heavy}
  middle: {b: 0.356, h: 0.508, cover: 0.06, top: [3, 0.0287], ties: *heavy}
  upper: {b: 0.356, h: 0.508, cover: 0.06, top: [3, 0.0222], ties: {diameter: 0.0064, spacing: 0.305}}
  first beam: {b: 0.356, h: 0.762, cover: 0.06, fc: 27.6, fy: 276, top: [4, 0.0287], bottom: [2, 0.0254], ties: &stirrups {diameter: 0.0095, spacing: 0.15}}
  beam: {b: 0.356, h: 0.572, cover: 0.06, fy: 276, top: [4, 0.0287], bottom: [2, 0.0254], ties: *stirrups}
  roof beam: {b: 0.356, h: 0.559, cover: 0.06, fy: 276, top: [3, 0.0254], bottom: [2, 0.0222], ties: *stirrups}
columns:
  - {section: upper}
  - {section: first, storeys: [1]}
  - {section: second, storeys: [2]}
  - {section: middle, storeys: [3, 4]}
beams:
  - {section: beam}
  - {section: first beam, storeys: [1]}
  - {section: roof beam, storeys: [7]}
loads:
  floor: [9.6, 7.6, 7.6, 7.6, 7.6, 7.6, 7.4]
  width: 2.86
  leaning: [570, 460, 460, 460, 460, 460, 440]

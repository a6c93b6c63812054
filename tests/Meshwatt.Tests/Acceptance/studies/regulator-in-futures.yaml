# Loads of 291 and 475 kW put b at 0.97 and 0.95, so 300 and 500 kW are bought, at 876 a year each. The regulator keeps c at 0.99 or more in both.
# run: plan --across-scenarios
# expect: ac.passed = true
# expect: ac.taps.reg.max_position = 7
# expect: cost.total = 350400 ± 0.1%
format: 1
time: {hours: 24}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
scenarios:
  heavy: {set: {nodes.c.loads.electricity: 475}}
  light: {set: {}}
nodes: {a: {}, b: {}, c: {loads: {electricity: 291}}}
network:
  kv: 1
  voltage: [0.94, 1.02]
  lines: [{from: a, to: b, r_ohm: 0.1}]
  transformers: [{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}]

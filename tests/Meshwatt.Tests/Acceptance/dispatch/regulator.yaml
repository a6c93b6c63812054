# The line delivers 10,000·V(1 − V) kW, so b is at 0.95, 0.99 and 0.97, and 500, 100 and 300 kW are bought. The regulator holds 0.99 to 1.01.
# It rises 7 steps of 0.625%, falls to 3 and rises to 4.
# run: dispatch
# expect: ac.passed = true
# expect: ac.taps.reg.min_position = 3
# expect: ac.taps.reg.moves = 5
# expect: cost.total = 90 ± 0.1%
# run: dispatch --roll 1 --look-ahead 1
# expect: ac.passed = true
# expect: ac.taps.reg.max_position = 7
# expect: cost.total = 90 ± 0.1%
format: 1
time: {hours: 3}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
nodes: {a: {}, b: {}, c: {loads: {electricity: [475, 99, 291]}}}
network:
  kv: 1
  voltage: [0.94, 1.02]
  lines: [{from: a, to: b, r_ohm: 0.1}]
  transformers: [{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}]

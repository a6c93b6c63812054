# The load grows from 291 to 475 kW, which puts b at 0.97 and then 0.95. The regulator needs 3.3 and then 6.7 steps of 0.625% to reach 0.99.
# 300 and 500 kW are bought, at 876 a year each.
# run: plan
# expect: stages.0.ac.taps.reg.max_position = 4
# expect: stages.1.ac.taps.reg.max_position = 7
# expect: ac.passed = true
# expect: cost.total = 700800 ± 0.1%
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
expansion: {years: 2, load_growth: 0.632302}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
nodes: {a: {}, b: {}, c: {loads: {electricity: 291}}}
network:
  kv: 1
  voltage: [0.94, 1.02]
  lines: [{from: a, to: b, r_ohm: 0.1}]
  transformers: [{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}]

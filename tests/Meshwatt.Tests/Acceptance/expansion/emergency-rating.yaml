# One transformer alone carries 130 kW of the 120, 150 and 187.5, so the mine needs 0, 1 and 3 units at 2,500 a year. The energy costs 457.5 x 876.
# run: plan --gap 0.00001
# expect: stages.0.sizes.mine.small.units = 0
# expect: stages.1.sizes.mine.small.units = 1
# expect: stages.2.sizes.mine.small.units = 3
# expect: cost.total = 410770
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
expansion: {years: 3, load_growth: 0.25}
technologies:
  big: {type: generator, om_per_kwh: 0.1, unit_kw: 300}
  small: {type: generator, om_per_kwh: 0.2, unit_kw: 25, cost_per_kw: 1000, lifetime: 10}
nodes:
  plant: {existing: {big: 600}}
  mine: {loads: {electricity: 120}, candidates: [small]}
network:
  model: transport
  transformers:
    - {name: one, from: plant, to: mine, kva: 100, emergency_kva: 130, switch: closed}
    - {name: two, from: plant, to: mine, kva: 100, emergency_kva: 130, switch: closed}
goals: {n_minus_1_hours: 2}

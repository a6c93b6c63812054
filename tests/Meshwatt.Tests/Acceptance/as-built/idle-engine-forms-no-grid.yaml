# The panels could carry the village alone, but only a running source holds its voltage. The engine's least 30 kW cost 30 x 0.3 x 8,760.
# run: plan --set nodes.village.candidates=[]
# expect: cost.total = 78840
# So a grid-forming battery is worth its 10,000 a year.
# run: plan
# expect: sizes.village.battery.kwh = 100
# expect: cost.total = 10000
# An engine of any size holds it too, if it runs: the cheapest is its least size, 20 kW at 50 a year, which gives 6 kW.
# run: plan --set nodes.village.candidates=[small]
# expect: cost.total = 16768
format: 1
time: {hours: 4}
finance: {discount_rate: 0}
technologies:
  engine: {type: generator, unit_kw: 100, om_per_kwh: 0.3, min_load: 0.3}
  small: {type: generator, om_per_kwh: 0.3, min_load: 0.3, min_kw: 20, cost_per_kw: 500, lifetime: 10}
  battery: {type: battery, c_rate: 1, min_kwh: 100, cost_per_kwh: 1000, lifetime: 10}
  pv: {type: pv, yield: 1}
nodes:
  village: {loads: {electricity: 100}, existing: {engine: 100, pv: 150}, candidates: [battery]}

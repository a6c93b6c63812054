# The battery is behind a transformer that carries half the load, so two hours are 100 kWh short whatever its size.
# run: plan
# expect: exit = 3
# expect: stderr has 100 kWh short
# expect: stderr has tx-3
# An engine beside the load that takes six minutes to start leaves 100 x 0.1 kWh unserved.
# run: plan --set nodes.clinic.candidates=[engine] --set nodes.yard.candidates=[]
# expect: exit = 3
# expect: stderr has 10 kWh short
# expect: stderr has start_minutes of engine
# Panels alone hold no voltage.
# run: plan --set nodes.clinic.candidates=[pv] --set nodes.yard.candidates=[]
# expect: exit = 3
# expect: stderr has grid_forming
# The 200 kWh that it takes cost 60,000.
# run: plan --set nodes.clinic.candidates=[battery] --set goals.max_capital=30000
# expect: exit = 3
# expect: stderr has goals.max_capital
# run: plan --set goals.island_hours=1e12
# expect: exit = 2
# expect: stderr has more than a year
format: 1
time: {hours: 4}
finance: {discount_rate: 0}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t}
technologies:
  battery: {type: battery, c_rate: 1, cost_per_kwh: 300}
  engine: {type: generator, om_per_kwh: 0.3, emergency_only: true, start_minutes: 6, cost_per_kw: 500}
  pv: {type: pv, yield: 1, cost_per_kw: 3000}
nodes:
  clinic: {loads: {electricity: 100}}
  yard: {candidates: {battery: {max_kwh: 5000}}}
network:
  model: transport
  transformers: [{name: tx-3, from: clinic, to: yard, kva: 50}]
goals: {island_hours: 2}

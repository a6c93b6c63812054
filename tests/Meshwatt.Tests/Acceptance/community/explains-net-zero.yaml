# The panels could make the day's energy, but the meter lets none of it out: 18 hours of 10 kW are imported each day.
# run: plan
# expect: exit = 3
# expect: stderr has 65,700 kWh
# expect: stderr has the tariff flat
format: 1
time: {hours: 24}
tariffs:
  flat: {energy: 0.2}
grid: {}
technologies:
  pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0], cost_per_kw: 1000}
nodes:
  school: {tariff: flat, loads: {electricity: 10}, candidates: [pv]}
goals: {zero_net_energy: true}

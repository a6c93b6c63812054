# Two hours' outage take 200 of the battery's 300 kWh. Only the other 100 may move from a cheap hour to a dear one, which saves 40 of the day's 720.
# run: dispatch
# expect: cost.total = 680
# run: dispatch --set goals.island_hours=null --set goals.n_minus_1_hours=2
# expect: cost.total = 680
# run: dispatch --roll 6 --look-ahead 18
# expect: cost.total = 680
# Four hours are beyond it, so all 300 kWh move.
# run: dispatch --set goals.island_hours=4
# expect: cost.total = 600
# expect: warnings.0 has island_hours
format: 1
time: {hours: 24}
tariffs:
  two-rate: {energy: [{rate: 0.5, hours: [4, 16]}, {rate: 0.1}]}
grid: {tariff: two-rate}
technologies:
  battery: {type: battery, c_rate: 1, charge_efficiency: 1, discharge_efficiency: 1}
nodes:
  clinic: {loads: {electricity: 100}, existing: {battery: {kwh: 300, initial_soc: 1}}}
goals: {island_hours: 2}

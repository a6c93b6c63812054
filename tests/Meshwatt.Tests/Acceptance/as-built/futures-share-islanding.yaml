# In one future of two the grid is out for an hour a day. Dropping the 100 kW costs 365 x 100 x 1 = 36,500 a year, and the engine's 0.1
# a kWh is the grid's price, so an island saves 32,850 there: 16,425 on average. The controls are bought before the future is known.
# At 20,000 a year they do not pay: (87,600 + 87,600 + 32,850) / 2.
# run: plan --across-scenarios
# expect: cost.capital = 0
# expect: cost.total = 104025
# At 10,000 a year they do, and both futures pay for them.
# run: plan --across-scenarios --set grid.islanding_cost=100000
# expect: cost.capital = 10000
# expect: cost.total = 97600
# A goal needs them at any price.
# run: plan --across-scenarios --set goals.island_hours=1
# expect: cost.total = 107600
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
tariffs:
  flat: {energy: 0.1}
grid: {tariff: flat, islanding_cost: 200000, islanding_lifetime: 10}
technologies:
  engine: {type: generator, om_per_kwh: 0.1}
nodes:
  site: {loads: {electricity: 100}, existing: {engine: 100}, lost_load_per_kwh: {electricity: 1}}
scenarios:
  calm: {}
  stormy: {set: {grid.available: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}}

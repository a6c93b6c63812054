# 20 kW all year are 14,600 kWh in a mean month: 10,000 at 0.2 and 4,600 at 0.05 make 2,230, and twelve such months 26,760.
# run: plan
# expect: cost.energy = 26760
# A week that lies in two months stands for the same year.
# run: plan --set time.start=2017-01-27 --set time.hours=168
# expect: cost.energy = 26760
# With edges by the day, 300 kWh at 0.2 and 180 at 0.05 on each of 365.
# run: plan --set grid.tariff=daily
# expect: cost.energy = 25185
# The bill of the day itself is its 480 kWh at 0.2.
# run: bill
# expect: cost.energy = 96
format: 1
time: {start: 2017-01-01, hours: 24}
tariffs:
  monthly: {energy: [{tiers: [{up_to: 10000, rate: 0.2}, {rate: 0.05}]}]}
  daily: {energy: [{tiers_per: day, tiers: [{up_to: 300, rate: 0.2}, {rate: 0.05}]}]}
grid: {tariff: monthly}
technologies:
  battery: {type: battery, c_rate: 1, cost_per_kwh: 9000}
nodes:
  site: {loads: {electricity: 20}, candidates: [battery]}

# The grid gives 100 kW, so two hours at 150 kW take 100 kWh from the battery, which holds 81% of its size in the third year.
# run: plan
# expect: sizes.depot.battery.kwh = 123.457
# expect: cost.capital = 12345.68
# Without the limit nothing depends on it.
# run: plan --set grid.import_limit_kw=200
# expect: cost.capital = 0
# expect: status = optimal
format: 1
time: {hours: 6}
finance: {years: 3, discount_rate: 0}
tariffs:
  flat: {energy: 0.1}
grid: {tariff: flat, import_limit_kw: 100}
technologies:
  battery: {type: battery, c_rate: 1, charge_efficiency: 1, discharge_efficiency: 1, cost_per_kwh: 300, lifetime: 3, degradation: 10%}
nodes:
  depot: {loads: {electricity: [50, 50, 50, 50, 150, 150]}, candidates: [battery]}

# Between 100 and 200 kW, x kW of engine save 43,800 + 219 (x - 100) a year in energy. The grid is out for 10 hours a year,
# which costs 10 × 150 × 5 = 7,500 without it and 25 (200 - x) with it. So 1,000 x = 2.2 (24,400 + 244 x), and x = 115.889.
# run: plan
# expect: status = optimal
# expect: sizes.site.engine.kw = 115.889 ± 0.01
# expect: finance.payback_years = 2.2 ± 0.001
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t, failures_per_year: 2, repair_hours: 5}
network: {switching_hours: 0}
goals: {max_payback_years: 2.2}
technologies:
  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, lifetime: 20}
nodes:
  site: {loads: {electricity: [100, 200]}, lost_load_per_kwh: {electricity: 5}, candidates: [engine]}

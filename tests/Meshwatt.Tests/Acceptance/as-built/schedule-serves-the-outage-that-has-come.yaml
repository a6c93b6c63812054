# The grid is out for two hours. Four hours' charge could be held through them only by dropping the critical load, which the battery is there for.
# run: dispatch
# expect: cost.lost_load = 0
# expect: cost.total = 240
# expect: warnings.0 has island_hours
# Half of the load is critical, for seven hours, so 350 of the 400 kWh must be left after an outage of one hour.
# The other 50 serve the critical half. The rest is dropped at 10 a kWh, and the grid gives 2,350 kWh.
# run: dispatch --set nodes.site.critical=0.5 --set goals.island_hours=7 --set grid.available.11=1
# expect: cost.total = 735
format: 1
time: {hours: 24}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t, available: [1,1,1,1,1,1,1,1,1,1,0,0,1,1,1,1,1,1,1,1,1,1,1,1]}
technologies:
  battery: {type: battery, charge_efficiency: 1, discharge_efficiency: 1}
nodes:
  site: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 10}, existing: {battery: {kwh: 400, kw: 200}}}
goals: {island_hours: 4}

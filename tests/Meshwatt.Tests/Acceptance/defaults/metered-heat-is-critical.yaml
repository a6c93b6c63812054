# The meter saw 500 kW, of which the heat pump took 600 / 3 = 200.
# run: plan
# expect: sizes.site.genset.kw = 500 ± 0.5
# run: plan --set nodes.site.critical.electricity=0.4
# expect: sizes.site.genset.kw = 200 ± 0.5
# run: plan --set nodes.site.critical.heat=0
# expect: sizes.site.genset.kw = 300 ± 0.5
# Beside a boiler of 300 kW the heat pump took 100, and half of the meter is still 250.
# run: plan --set nodes.site.existing.boiler=300 --set nodes.site.critical=0.5
# expect: sizes.site.genset.kw = 250 ± 0.5
format: 1
time: {hours: 24}
fuels: {gas: {price: 0.02}}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
technologies:
  genset: {type: generator, om_per_kwh: 0.3, cost_per_kw: 800, emergency_only: true}
  pump: {type: heat-pump, cop: 3}
  boiler: {type: boiler, fuel: gas, efficiency: 0.9}
nodes:
  site:
    loads: {electricity: {sum: [500], metered: true}, heat: 600}
    existing: {pump: 800}
    candidates: [genset]
goals: {island_hours: 8}

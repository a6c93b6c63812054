# The engine's 30 kW pay 2 a month each, and the emergency generator pays nothing.
# run: bill
# expect: cost.demand = 60
# run: plan
# expect: cost.demand = 720
format: 1
time: {hours: 24}
tariffs:
  t: {energy: 0.1, standby_per_kw: 2}
grid: {tariff: t}
technologies:
  engine: {type: generator, om_per_kwh: 0.2}
  backup: {type: generator, om_per_kwh: 0.3, emergency_only: true}
nodes:
  site: {loads: {electricity: 10}, existing: {engine: 30, backup: 500}}

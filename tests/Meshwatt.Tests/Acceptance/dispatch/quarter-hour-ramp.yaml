# It gives 25, 50, 75 and 100 kW: 62.5 kWh at 0.10 and 37.5 at 0.30.
# run: dispatch
# expect: cost.total = 17.5
format: 1
time: {hours: 1, step_minutes: 15}
tariffs:
  t: {energy: 0.3}
grid: {tariff: t}
technologies:
  engine: {type: generator, unit_kw: 100, om_per_kwh: 0.1, ramp_per_hour: 1, min_load: 0.2}
nodes:
  site: {loads: {electricity: 100}, existing: {engine: 100}}

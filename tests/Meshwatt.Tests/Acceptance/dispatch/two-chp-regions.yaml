# One unit at 60 kW and one at 40 give 60 + 30 kW of heat, so the boiler adds 45: 5 + 4.5.
# run: dispatch
# expect: cost.total = 9.5
format: 1
time: {hours: 1}
tariffs:
  t: {energy: 0.5}
grid: {tariff: t}
fuels: {gas: {price: 0.1}}
technologies:
  boiler: {type: boiler, fuel: gas, efficiency: 1}
  chp: {type: generator, unit_kw: 100, om_per_kwh: 0.05, om_per_heat_kwh: 0.0, region: [[100, 0], [100, 60], [60, 60], [60, 30], [20, 30], [20, 0]]}
nodes:
  site: {loads: {electricity: 100, heat: 135}, existing: {chp: 200, boiler: 100}}

# The zone needs 20 kW, which the boiler of 5 kW lacks. At 40 kW the engine gives up to 30 kW of heat, so the hour costs 40 × 0.05.
# run: dispatch
# expect: cost.total = 2
# So the thermostats ask no more than the equipment can give.
# run: hvac
# expect: warnings = []
format: 1
time: {hours: 1}
tariffs:
  t: {energy: 0.5}
grid: {tariff: t}
fuels: {gas: {price: 0.1}}
hvac: {control: setback}
technologies:
  boiler: {type: boiler, fuel: gas, efficiency: 1}
  chp: {type: generator, unit_kw: 100, om_per_kwh: 0.05, region: [[100, 0], [100, 30], [20, 30], [20, 0]]}
nodes:
  site:
    loads: {electricity: 40}
    existing: {chp: 100, boiler: 5}
    zones:
      hall: {kw_per_c: 1, kwh_per_c: 1, outdoor_c: 0, min_c: 20, max_c: 24}

# The panels give 42 kWh, 21 of them before noon. No more may be exported, however the day is cut into windows.
# run: dispatch
# expect: energy.export_kwh = 42
# run: dispatch --roll 12 --look-ahead 0
# expect: energy.export_kwh <= 42.001
# run: dispatch --roll 12 --look-ahead 12
# expect: energy.export_kwh = 42
format: 1
time: {hours: 24}
tariffs:
  t: {energy: 0.1, export: [{rate: 1, hours: [5, 7]}, {rate: 0.9, hours: [18, 20]}, {rate: 0.04}], export_from: renewables}
grid: {tariff: t}
technologies:
  battery: {type: battery, charge_efficiency: 1, discharge_efficiency: 1}
  pv: {type: pv, yield: [0,0,0,0,0,0,0,0,0.3,0.5,0.6,0.7,0.7,0.6,0.5,0.3,0,0,0,0,0,0,0,0]}
nodes:
  site: {loads: {electricity: 100}, existing: {battery: {kwh: 400, kw: 200}, pv: 10}}

# The load costs 100 kW x (6 h x 0.10 + 18 h x 0.20) = 420 a day. The sun gives 200 kWh, which return 160 at 1 in the evening.
# The battery also fills with 500 kWh at night, for 50, and its 400 spare 80; 160 go before noon. That is 420 - 160 + 50 - 80 = 230 a day.
# run: plan
# expect: energy.export_kwh = 58400
# expect: cost.total = 83950
# run: dispatch
# expect: cost.total = 230
# The same at a building's own meter.
# run: plan --set grid.tariff=null --set nodes.site.tariff=t
# expect: cost.total = 83950
# Without sun the battery only shifts 400 kWh: 420 + 50 - 80 = 390 a day.
# run: plan --set nodes.site.existing.pv=0
# expect: energy.export_kwh = 0
# expect: cost.total = 142350
# Nor does a generator export, though it serves the load for 0.01 x 2,400 = 24 a day.
# run: plan --set nodes.site.existing.pv=0 --set nodes.site.existing.engine=500
# expect: energy.export_kwh = 0
# expect: cost.total = 8760
format: 1
time: {hours: 24}
tariffs:
  t:
    energy: [{rate: 0.1, hours: [0, 6]}, {rate: 0.2}]
    export: [{rate: 1, hours: [18, 19]}, {rate: 0}]
    export_from: renewables
grid: {tariff: t}
technologies:
  pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
  battery: {type: battery, charge_efficiency: 0.8}
  engine: {type: generator, om_per_kwh: 0.01}
nodes:
  site: {loads: {electricity: 100}, existing: {pv: 100, battery: {kwh: 400, kw: 400}}}

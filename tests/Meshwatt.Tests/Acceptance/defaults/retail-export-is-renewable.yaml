# A URDB rate is a retail rate: what the battery took from the grid earns no export credit. The load costs 876,000 kWh x 0.20.
# run: plan
# expect: energy.export_kwh = 0
# expect: cost.total = 175200
# Where the contract allows it, the battery's 200 kW cover the load and export 100 for two hours a day, each kWh gaining 0.80.
# run: plan --set tariffs.t.export_from=any
# expect: cost.total = 116800
format: 1
time: {hours: 24}
tariffs:
  t: {urdb: net-metering-with-sell.json, export: [{rate: 1, hours: [18, 20]}, {rate: 0.04}]}
grid: {tariff: t}
technologies:
  battery: {type: battery}
nodes:
  site: {loads: {electricity: 100}, existing: {battery: {kwh: 400, kw: 200}}}

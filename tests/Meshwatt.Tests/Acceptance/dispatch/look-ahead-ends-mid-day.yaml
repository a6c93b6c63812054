# The run keeps the dear morning and looks ahead through the cheap afternoon. So the van, which is there from 08:00 to 17:00,
# waits for noon, and a fifth of the 100 kW is moved there too: 12 hours × 80 kW × 0.30 = 288.
# run: dispatch --hours 12 --look-ahead 12
# expect: cost.total = 288
# Where the morning is the cheap part, it takes the van's 14 kWh and the afternoon's 12 × 20: (1,200 + 240 + 14) × 0.05 = 72.7.
# run: dispatch --hours 12 --look-ahead 12 --set tariffs.t.energy.0.rate=0.05
# expect: cost.total = 72.7
format: 1
time: {hours: 24}
tariffs:
  t: {energy: [{rate: 0.30, hours: [0, 12]}, {rate: 0.10}]}
grid: {tariff: t}
nodes:
  depot:
    loads: {electricity: 100}
    critical: 0
    flexibility: {shift: {share: 0.2, max_added_kw: 50}}
    vehicles:
      van: {count: 1, arrive: 8, leave: 17, need_kwh: 14, charger_kw: 7, efficiency: 1}

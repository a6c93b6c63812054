# The day takes 180 kWh and gives 60: 100 net kWh at 0.18, 20 at 0.28, and 180 at 0.02.
# A plan repeats it for months of 365/12 days: 100 net kWh at 0.18, 3,550 at 0.28, and 5,475 at 0.02 are 1,121.5 a month.
# run: bill
# expect: cost.total = 27.2
# run: plan
# expect: cost.total = 13458
format: 1
time: {hours: 24}
tariffs:
  t: {energy: [{tiers: [{up_to: 100, rate: 0.2}, {rate: 0.3}]}], net_metering: {non_bypassable: 0.02}}
grid: {tariff: t}
technologies:
  pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]}
nodes:
  home: {loads: {electricity: 10}, existing: {pv: 20}}

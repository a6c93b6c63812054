# Each day has 360 kWh to spare. May's are paid at its true-up, and June's wait for the next.
# run: bill
# expect: cost.total = -18
# run: dispatch
# expect: cost.total = -18
format: 1
time: {start: 2017-05-31, hours: 48}
tariffs:
  t: {energy: 0.2, net_metering: {surplus_rate: 0.05, true_up_month: 5}}
grid: {tariff: t}
technologies:
  pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]}
nodes:
  home: {loads: {electricity: 10}, existing: {pv: 100}}

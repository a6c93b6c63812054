# Only 15 kW are not critical in the dear hour. 10 are dropped, which gains 8, and 5 move, which gains 1: 40 - 9.
# run: dispatch
# expect: cost.total = 31
format: 1
time: {hours: 2}
tariffs:
  t: {energy: [0.1,0.3]}
grid: {tariff: t}
nodes:
  site: {loads: {electricity: 100}, critical: 0.85, flexibility: {shift: {share: 0.2}, direct_control: {share: 0.1, payment_per_kwh: [0,0.5]}}}

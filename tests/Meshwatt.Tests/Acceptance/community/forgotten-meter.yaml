# Only the shop is billed, 5 x 8,760 x 0.1, and a warning says so.
# run: plan
# expect: cost.total = 4380
# expect: warnings.0 has neither 'mill' nor the grid has a tariff
format: 1
time: {hours: 24}
tariffs:
  t: {energy: 0.1}
grid: {}
nodes:
  shop: {tariff: t, loads: {electricity: 5}}
  mill: {loads: {electricity: 500}}

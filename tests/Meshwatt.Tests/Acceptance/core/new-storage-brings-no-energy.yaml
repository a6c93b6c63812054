# The existing battery gives its 100 kWh once in the two days. A new one brings no energy, so at a flat price none is bought:
# (480 - 100) x 0.5 x 182.5.
# run: plan
# expect: sizes.site.battery.kwh = 100
# expect: cost.total = 34675
# With free power from noon, 120 kWh cover each morning, and the new 20 are full again at the end. They cost 20 x 300 / 10.
# run: plan --set tariffs.t.energy=[0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5,0.5,0,0,0,0,0,0,0,0,0,0,0,0]
# expect: sizes.site.battery.kwh = 120
# expect: cost.total = 600
format: 1
time: {hours: 48}
finance: {discount_rate: 0}
tariffs:
  t: {energy: 0.5}
grid: {tariff: t}
technologies:
  battery: {type: battery, c_rate: 1, cost_per_kwh: 300, lifetime: 10}
nodes:
  site: {loads: {electricity: 10}, existing: {battery: {kwh: 100, initial_soc: 1, final_soc: 0}}, candidates: [battery]}

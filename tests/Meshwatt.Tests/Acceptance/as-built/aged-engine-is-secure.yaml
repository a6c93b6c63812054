# After the loss of the grid the engine carries 100 kW alone, also in the third year, when it gives 81% of its size: 100 / 0.81 kW.
# run: plan
# expect: sizes.clinic.engine.kw = 123.457
# expect: reliability.secure = true
format: 1
time: {hours: 24}
finance: {years: 3, discount_rate: 0}
tariffs:
  flat: {energy: 0.1}
grid: {tariff: flat}
technologies:
  engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 500, lifetime: 3, degradation: 10%}
nodes:
  clinic: {loads: {electricity: 100}, candidates: [engine]}
goals: {n_minus_1_hours: 2}

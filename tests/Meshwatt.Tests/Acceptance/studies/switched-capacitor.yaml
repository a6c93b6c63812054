# The bank cancels the load's 300 kvar at the peak, where b would otherwise fall to 0.967. At a tenth of the load it would lift b to 1.027.
# With it switched, b stays within 0.004 of 1, so no battery is needed: 440 kWh in two hours cost 192,720 a year.
# run: plan
# expect: ac.passed = true
# expect: ac.shunts.bank.switchings >= 1
# expect: cost.total = 192720 ± 0.01%
# run: plan --across-scenarios --set scenarios.same.set={} --set "scenarios.dear.set={tariffs.t.energy: 0.3}"
# expect: ac.passed = true
# expect: cost.total = 385440 ± 0.01%
# run: plan --set "expansion={years: 2}"
# expect: stages.1.ac.passed = true
# run: dispatch
# expect: ac.passed = true
# expect: ac.min_voltage >= 0.996
# expect: ac.max_voltage <= 1.001
format: 1
time: {hours: 2}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
technologies: {battery: {type: battery, cost_per_kwh: 900, cost_per_kw: 300, lifetime: 10, kva_per_kw: 1.2}}
nodes: {a: {}, b: {loads: {electricity: [400, 40]}, power_factor: 0.8, candidates: [battery]}}
network:
  kv: 1
  voltage: [0.98, 1.02]
  lines: [{name: l, from: a, to: b, r_ohm: 0, x_ohm: 0.1}]
  shunts: [{name: bank, node: b, kvar: 300, control: {by: kvar, branch: l, on_at: 200, off_at: -100}}]

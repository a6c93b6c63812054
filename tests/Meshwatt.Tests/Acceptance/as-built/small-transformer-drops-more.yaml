# 100 kW through 20% of reactance on a rating of S kVA leave V^2 = (1 + sqrt(1 - 4 (20 / S)^2)) / 2, and take 100 / V kVA, of which S may carry 85%.
# That makes S 119.4 and V 0.9855. On the reactance of the full 1,000 kVA, V would be 0.9998.
# run: plan
# expect: branches.unit.kw = 119.7 ± 0.4
# expect: ac.min_voltage = 0.9855 ± 0.0002
# expect: ac.passed = true
# With 1% of resistance alone, V = (1 + sqrt(1 - 4 / S)) / 2 = 0.9915 at S = 118.7, and 100 / V - 100 = 0.857 kW are lost all year.
# run: plan --set network.transformers.0.x_percent=0 --set network.transformers.0.r_percent=1
# expect: energy.loss_kwh = 7505 ± 0.6%
# expect: ac.passed = true
# The same holds in every stage and future. With reactance, twice the load takes twice the rating at the same voltage.
# run: plan --set expansion.years=2 --set "nodes.shop.loads.electricity={by_year: {1: 100, 2: 200}}"
# expect: stages.0.branches.unit.kw = 119.7 ± 0.4
# expect: stages.1.branches.unit.kw = 239.4 ± 0.8
# expect: stages.0.ac.min_voltage = 0.9855 ± 0.0002
# expect: ac.passed = true
# run: plan --across-scenarios --set network.transformers.0.x_percent=0 --set network.transformers.0.r_percent=1 --set "scenarios={a: {}, b: {}}"
# expect: energy.loss_kwh = 7505 ± 0.6%
# expect: ac.passed = true
format: 1
time: {hours: 2}
tariffs:
  flat: {energy: 0.1}
grid: {tariff: flat, node: street}
nodes:
  street: {kv: 11}
  shop: {kv: 0.4, loads: {electricity: 100}, power_factor: 1}
network:
  transformers:
    - {name: unit, from: street, to: shop, kva: 1000, x_percent: 20, max_loading: 85%, cost_per_kw: 500}

# In the heat the transformer may carry half its rating, so the 100 kW need 200 kVA. Both scenarios buy that one, at 10 a year for each kVA.
# run: plan --across-scenarios
# expect: futures.0.cost.capital = 2000 ± 1%
# expect: futures.1.cost.capital = 2000 ± 1%
# expect: futures.0.regret = 1000 ± 1%
# run: plan --across-scenarios --set "expansion={years: 4, stages: [1, 3]}"
# expect: futures.0.cost.capital = 8000 ± 1%
# expect: futures.1.cost.capital = 8000 ± 1%
format: 1
time: {hours: 2}
finance: {discount_rate: 0}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t}
nodes:
  sub: {}
  site: {loads: {electricity: 100}}
network:
  model: transport
  transformers:
    - {name: t1, from: sub, to: site, kva: 1000, cost_per_kw: 100, lifetime: 10}
scenarios:
  cool: {}
  hot: {set: {network.transformers.0.max_loading: 0.5}}

# The grid gives 50 of the 100 kW. In year 4 a panel has 0.95³ of its output left in one future and 0.9³ in the other,
# so the first needs 58.318 kW and the second 68.587. The smaller design is cheaper in both, but fails in the second, and so sets no regret there.
# run: plan --across-scenarios
# expect: sizes.site.pv.kw = 68.587 ± 0.01
# expect: designs.2.sizes.site.pv.kw = 58.318 ± 0.01
# expect: designs.2.futures.1.error has weakest
# expect: futures.1.regret = 0 ± 1
format: 1
time: {hours: 2}
finance: {discount_rate: 0, years: 4}
expansion: {years: 4, stages: [1, 3]}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t, import_limit_kw: 50}
technologies:
  pv: {type: pv, yield: 1, cost_per_kw: 20000, lifetime: 10, degradation: 5%}
nodes:
  site: {loads: {electricity: 100}, candidates: [pv]}
scenarios:
  slow: {weight: 3}
  fast: {weight: 1, set: {technologies.pv.degradation: 10%}}

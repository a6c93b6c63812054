# The lab opens in year 3 and needs a 100 kW engine, which costs 100,000 at the end of year 2 and lasts to the end of year 4.
# A loan without interest is repaid in years 3 and 4: 50,000 / 1.1^3 + 50,000 / 1.1^4 = 71,716.41. Paid in cash it would be 82,644.63.
# run: plan
# expect: stages.1.investment = 100000
# expect: cost.capital = 71716.41
# At 10% the loan costs what cash does.
# run: plan --set finance.loan.rate=10%
# expect: cost.capital = 82644.63
# Repaid in one year: 100,000 / 1.1^3.
# run: plan --set finance.loan.years=1
# expect: cost.capital = 75131.48
# An existing engine that wears out then is bought again in cash.
# run: plan --set nodes.lab.candidates=[] --set nodes.lab.existing.engine.kw=100 --set nodes.lab.existing.engine.remaining_years=2
# expect: cost.capital = 82644.63
format: 1
time: {hours: 24}
finance: {years: 4, discount_rate: 10%, loan: {rate: 0}}
expansion: {years: 4, stages: [1, 3]}
technologies:
  engine: {type: generator, om_per_kwh: 0.1, cost_per_kw: 1000, lifetime: 2}
nodes:
  lab: {loads: {electricity: 100}, from_year: 3, candidates: [engine]}

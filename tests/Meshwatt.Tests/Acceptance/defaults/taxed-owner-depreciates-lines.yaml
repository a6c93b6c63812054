# The line costs 40,000 and the islanding controls 10,000. Each lasts the study, so a quarter of both comes back.
# run: plan
# expect: finance.life_cycle_cost = 37500
# run: plan --set finance.depreciation=none
# expect: finance.life_cycle_cost = 50000
format: 1
time: {hours: 24}
finance: {years: 10, discount_rate: 0, tax_rate: 0.25}
tariffs: {t: {energy: 0}}
grid: {tariff: t, islanding_cost: 10000, islanding_lifetime: 10}
technologies:
  engine: {type: generator, emergency_only: true}
nodes:
  gate: {existing: {engine: 200}}
  hall: {loads: {electricity: 100}}
network:
  lines: [{from: gate, to: hall, kva: 500, cost: 40000, lifetime: 10}]
goals: {island_hours: 2}

# The pool takes 80 kW and then 160, so 100 and 200 enter the pipe, and burn 300 x 8,760 x 0.02 = 52,560. A pipe of 200 kW costs 5,000 a year.
# Where its trench costs only 300 a year, digging twice is cheaper: 1,300 and then 2,600, against 2,300 twice.
# run: plan --gap 0.000001
# expect: stages.0.branches.main.kw = 200
# expect: cost.total = 62560
# run: plan --gap 0.000001 --set network.pipes.0.cost=3000
# expect: stages.0.branches.main.kw = 100
# expect: stages.1.branches.main.kw = 200
# expect: cost.total = 56460
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
expansion: {years: 2, load_growth: 1}
fuels: {gas: {price: 0.02}, oil: {price: 0.05}}
technologies:
  big: {type: boiler, fuel: gas, efficiency: 1}
  small: {type: boiler, fuel: oil, efficiency: 1}
nodes:
  plant: {existing: {big: 1000}}
  pool: {loads: {heat: 80}, existing: {small: 500}}
network:
  pipes: [{name: main, from: plant, to: pool, carries: heat, loss: 0.2, cost: 30000, cost_per_kw: 100, lifetime: 10}]

# With the tie, the exact flow sends more than 192 kVA through main at 18:00. Without it, all 300 kW go that way.
# run: plan
# expect: exit = 3
# expect: stderr has rating of main
format: 1
time: {hours: 24}
tariffs: {t: {energy: 0.1}}
grid: {tariff: t, node: sub}
nodes:
  sub: {}
  mid: {}
  works:
    loads: {electricity: [150,150,150,150,150,150,150,150,150,150,150,150,150,150,150,150,150,150,300,150,150,150,150,150]}
network:
  kv: 0.4
  voltage: [0.9, 1.1]
  lines:
    - {name: main, from: sub, to: mid, r_ohm: 0.01, x_ohm: 0.06, kva: 192}
    - {name: cable, from: mid, to: works, r_ohm: 0.06, x_ohm: 0.01, kva: 400}
    - {name: tie, from: sub, to: works, r_ohm: 0.1, x_ohm: 0.1, kva: 400, cost: 300000, lifetime: 20}
goals: {max_capital: 1000}

# Swinging from 22 to 20 °C takes 64 and 20 kW of heat: (6.4 + 8)/2. Setback takes 40 and 40: (4 + 16)/2.
# run: dispatch
# expect: cost.total = 7.2
# run: plan
# expect: cost.total = 31536.0
# run: hvac
# expect: hvac.optimal.cost.total = 7.2
# expect: hvac.setback.cost.total = 10
# run: dispatch --set hvac.control=setback
# expect: cost.total = 10
# run: dispatch --set hvac.control=two-layer
# expect: cost.total = 7.2
format: 1
time: {hours: 2}
tariffs:
  t: {energy: [0.1,0.4]}
grid: {tariff: t}
technologies:
  hp: {type: heat-pump, cop: 2}
nodes:
  o:
    existing: {hp: 500}
    zones:
      f: {kw_per_c: 2, kwh_per_c: 10, outdoor_c: 0, min_c: 20, max_c: 22}

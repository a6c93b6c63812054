# head (0.5 a year): all are out for 0.5 h, then the tie's 50 kW go to b, the dearest, for 4.5 h. That is 775 kWh, 3,350 in money and 462.5 customer hours.
# middle (0.2): it has no switch, so a and b are out for 3 h and c for 0.5: 550 kWh, 3,260 and 150. spur (1): its breaker trips only c, for 0.5 h: 10 kWh, 20 and 30.
# run: reliability
# expect: reliability.saifi = 1.3 ± 0.0001
# expect: reliability.saidi = 2.9125 ± 0.0001
# expect: reliability.unserved_kwh = 507.5
# run: plan --gap 0.000001
# expect: cost.interruption = 2347
format: 1
time: {hours: 24}
finance: {discount_rate: 0}
tariffs:
  t: {energy: 0.1}
grid: {tariff: t}
nodes:
  substation: {}
  a: {loads: {electricity: 120}, customers: 30, lost_load_per_kwh: {electricity: 4}}
  b: {loads: {electricity: 60}, customers: 10, lost_load_per_kwh: {electricity: 10}}
  c: {loads: {electricity: 20}, customers: 60, lost_load_per_kwh: {electricity: 2}}
network:
  model: transport
  switching_hours: 0.5
  lines:
    - {name: head, from: substation, to: a, kva: 500, switch: closed, failures_per_year: 0.5, repair_hours: 5}
    - {name: middle, from: a, to: b, kva: 500, failures_per_year: 0.2, repair_hours: 3}
    - {name: spur, from: b, to: c, kva: 500, switch: breaker, failures_per_year: 1, repair_hours: 2}
    - {name: tie, from: substation, to: c, kva: 40, emergency_kva: 50, switch: open}

# Five zones over five years, after the DERNEP paper. README.md says which inputs are the paper's. The loads and the weather are synthetic.
# As it stands the case is the paper's fifth scenario.
format: 1
name: Five zones
time: {start: 2019-01-01, days: days.csv}
weather: {latitude: 35.7, longitude: 51.4, winter_c: 5, summer_c: 30, daily_swing_c: 11, sun_kwh_per_m2: 1900}
finance: {discount_rate: 8%, co2_price_per_kg: 0.02, so2_price_per_kg: 2.9, nox_price_per_kg: 2.9}
expansion: {years: 5, load_growth: 3%}

fuels:
  gas: {price: 0.03, co2_kg_per_kwh: 0.181, so2_kg_per_kwh: 0.000001, nox_kg_per_kwh: 0.00015}

tariffs:
  flat: {energy: 0.14, export: 0.07}
  time-of-use:
    energy: [{rate: 0.24, hours: [12, 20]}, {rate: 0.07, hours: [23, 7]}, {rate: 0.11}]
    export: [{rate: 0.12, hours: [12, 20]}, {rate: 0.035, hours: [23, 7]}, {rate: 0.055}]

grid:
  {node: utility, tariff: time-of-use, export_limit_kw: 10000, co2_kg_per_kwh: 0.6, so2_kg_per_kwh: 0.001, nox_kg_per_kwh: 0.0009, failures_per_year: 1, repair_hours: 3}

technologies:
  boiler: {type: boiler, fuel: gas, efficiency: 0.85, cost_per_kw: 70, lifetime: 25}
  chiller: {type: electric-chiller, cop: 4, cost_per_kw: 150, lifetime: 25}
  turbine:
    {type: generator, fuel: gas, unit_kw: 1210, efficiency: 0.244, heat_per_kwh: 2.1, cost_per_kw: 1900, om_per_kwh: 0.01, lifetime: 20, failures_per_year: 2, repair_hours: 8}
  absorber: {type: absorption-chiller, cop: 0.81, cost_per_kw: 220, lifetime: 25}
  pv: {type: pv, tilt: 30, kw_per_m2: 0.1, cost_per_kw: {by_year: {1: 1200, 3: 1100, 5: 1000}}, om_per_kw_year: 15, lifetime: 25}
  wind: {type: wind, unit_kw: 3.5, cut_in: 3, speed: [5, 5, 6, 6, 6, 7, 7, 6, 5, 5, 4, 4], rotor_radius_m: 1.5, rpm: 250, cost_per_kw: 3500}
  battery:
    {type: battery, unit_kwh: 100, c_rate: 0.25, charge_efficiency: 0.866, discharge_efficiency: 0.866, cost_per_kwh: 250, lifetime: 10, lifetime_cycles: 3500}
  tank: {type: cold-storage, c_rate: 0.2, self_discharge: 0.002, cost_per_kwh: 30, lifetime: 25}

# Each zone has its plant, with all its heat and cooling, at z1 to z5. z1-main is its main building. Each other building, such as z1-a2, has a
# substation, z1-sa2, on one of the zone's two feeders, a and b. The five new ones, n1 to n5, open later, each on a spur.
nodes:
  utility: {}
  z1:
    loads: {heat: {building: large-office, annual_kwh: 8400000}, cooling: {building: large-office, annual_kwh: 12600000}}
    roof_m2: 45000
    noise: {max_db: 46, distance_m: 60}
    candidates: &all {boiler: {}, chiller: {}, turbine: {max_units: 3}, absorber: {}, pv: {}, wind: {}, battery: {max_units: 100}, tank: {}}
  z1-main:
    <<: &z1-terms {kv: 0.4, power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads: {electricity: {building: large-office, annual_kwh: 5600000}}
    flexibility: &control {direct_control: {share: 0.25, payment_per_kwh: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.15, 0.15, 0.15, 0, 0, 0, 0, 0, 0, 0]}}
  z1-a1: &z1 {<<: *z1-terms, loads: {electricity: {building: large-office, annual_kwh: 700000}}}
  z1-a2: *z1
  z1-a3: *z1
  z1-a4: *z1
  z1-b1: *z1
  z1-b2: *z1
  z1-b3: *z1
  z1-b4: *z1
  z1-n1: {<<: &z1-new {<<: *z1, critical: 0, lost_load_per_kwh: {}}, from_year: 2}
  z1-n2: {<<: *z1-new, from_year: 2}
  z1-n3: {<<: *z1-new, from_year: 3}
  z1-n4: {<<: *z1-new, from_year: 4}
  z1-n5: {<<: *z1-new, from_year: 5}
  z1-sa1: {}
  z1-sa2: {}
  z1-sa3: {}
  z1-sa4: {}
  z1-sb1: {}
  z1-sb2: {}
  z1-sb3: {}
  z1-sb4: {}
  z1-sn1: {}
  z1-sn2: {}
  z1-sn3: {}
  z1-sn4: {}
  z1-sn5: {}
  z2:
    loads: {heat: {building: hospital, annual_kwh: 7200000}, cooling: {building: hospital, annual_kwh: 10800000}}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    candidates: *all
  z2-main:
    <<: &z2-terms {kv: 0.4, power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads: {electricity: {building: hospital, annual_kwh: 4800000}}
    flexibility: *control
  z2-a1: &z2 {<<: *z2-terms, loads: {electricity: {building: hospital, annual_kwh: 600000}}}
  z2-a2: *z2
  z2-a3: *z2
  z2-a4: *z2
  z2-b1: *z2
  z2-b2: *z2
  z2-b3: *z2
  z2-b4: *z2
  z2-n1: {<<: &z2-new {<<: *z2, critical: 0, lost_load_per_kwh: {}}, from_year: 2}
  z2-n2: {<<: *z2-new, from_year: 3}
  z2-n3: {<<: *z2-new, from_year: 4}
  z2-n4: {<<: *z2-new, from_year: 4}
  z2-n5: {<<: *z2-new, from_year: 5}
  z2-sa1: {}
  z2-sa2: {}
  z2-sa3: {}
  z2-sa4: {}
  z2-sb1: {}
  z2-sb2: {}
  z2-sb3: {}
  z2-sb4: {}
  z2-sn1: {}
  z2-sn2: {}
  z2-sn3: {}
  z2-sn4: {}
  z2-sn5: {}
  z3:
    loads: {heat: {building: apartment, annual_kwh: 3000000}, cooling: {building: apartment, annual_kwh: 4500000}}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 85}
    candidates: *all
  z3-main:
    <<: &z3-terms {kv: 0.4, power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 9}}
    loads: {electricity: {building: apartment, annual_kwh: 2000000}}
    flexibility: *control
  z3-a1: &z3 {<<: *z3-terms, loads: {electricity: {building: apartment, annual_kwh: 250000}}}
  z3-a2: *z3
  z3-a3: *z3
  z3-a4: *z3
  z3-b1: *z3
  z3-b2: *z3
  z3-b3: *z3
  z3-n1: {<<: &z3-new {<<: *z3, critical: 0, lost_load_per_kwh: {}}, from_year: 2}
  z3-n2: {<<: *z3-new, from_year: 3}
  z3-n3: {<<: *z3-new, from_year: 3}
  z3-n4: {<<: *z3-new, from_year: 4}
  z3-n5: {<<: *z3-new, from_year: 5}
  z3-sa1: {}
  z3-sa2: {}
  z3-sa3: {}
  z3-sa4: {}
  z3-sb1: {}
  z3-sb2: {}
  z3-sb3: {}
  z3-sn1: {}
  z3-sn2: {}
  z3-sn3: {}
  z3-sn4: {}
  z3-sn5: {}
  z4:
    loads: {heat: {building: hotel, annual_kwh: 6600000}, cooling: {building: hotel, annual_kwh: 9900000}}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    candidates: *all
  z4-main:
    <<: &z4-terms {kv: 0.4, power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads: {electricity: {building: hotel, annual_kwh: 4400000}}
    flexibility: *control
  z4-a1: &z4 {<<: *z4-terms, loads: {electricity: {building: hotel, annual_kwh: 550000}}}
  z4-a2: *z4
  z4-a3: *z4
  z4-a4: *z4
  z4-b1: *z4
  z4-b2: *z4
  z4-b3: *z4
  z4-n1: {<<: &z4-new {<<: *z4, critical: 0, lost_load_per_kwh: {}}, from_year: 2}
  z4-n2: {<<: *z4-new, from_year: 3}
  z4-n3: {<<: *z4-new, from_year: 4}
  z4-n4: {<<: *z4-new, from_year: 5}
  z4-n5: {<<: *z4-new, from_year: 5}
  z4-sa1: {}
  z4-sa2: {}
  z4-sa3: {}
  z4-sa4: {}
  z4-sb1: {}
  z4-sb2: {}
  z4-sb3: {}
  z4-sn1: {}
  z4-sn2: {}
  z4-sn3: {}
  z4-sn4: {}
  z4-sn5: {}
  z5:
    loads: {heat: {building: office, annual_kwh: 5400000}, cooling: {building: office, annual_kwh: 8100000}}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    candidates: *all
  z5-main:
    <<: &z5-terms {kv: 0.4, power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads: {electricity: {building: office, annual_kwh: 3600000}}
    flexibility: *control
  z5-a1: &z5 {<<: *z5-terms, loads: {electricity: {building: office, annual_kwh: 450000}}}
  z5-a2: *z5
  z5-a3: *z5
  z5-a4: *z5
  z5-b1: *z5
  z5-b2: *z5
  z5-b3: *z5
  z5-n1: {<<: &z5-new {<<: *z5, critical: 0, lost_load_per_kwh: {}}, from_year: 2}
  z5-n2: {<<: *z5-new, from_year: 3}
  z5-n3: {<<: *z5-new, from_year: 3}
  z5-n4: {<<: *z5-new, from_year: 4}
  z5-n5: {<<: *z5-new, from_year: 5}
  z5-sa1: {}
  z5-sa2: {}
  z5-sa3: {}
  z5-sa4: {}
  z5-sb1: {}
  z5-sb2: {}
  z5-sb3: {}
  z5-sn1: {}
  z5-sn2: {}
  z5-sn3: {}
  z5-sn4: {}
  z5-sn5: {}

network:
  failure_running_cost: true
  kv: 20
  model: transport   # the cables are short, and the exact AC flow still checks every stage and every contingency
  switching_hours: 1
  lines:
    - {<<: &main {switch: breaker, r_ohm_per_km: 0.13, x_ohm_per_km: 0.11, kva: 8000, emergency_kva: 9600, failures_per_year: 0.08, repair_hours: 6}, from: utility, to: z1, length_m: 600}
    - {<<: &cable {switch: closed, r_ohm_per_km: 0.32, x_ohm_per_km: 0.12, length_m: 100, kva: 3000, emergency_kva: 3600, failures_per_year: 0.015, repair_hours: 5}, from: z1, to: z1-sa1, switch: breaker}
    - {<<: *cable, from: z1-sa1, to: z1-sa2}
    - {<<: *cable, from: z1-sa2, to: z1-sa3}
    - {<<: *cable, from: z1-sa3, to: z1-sa4}
    - {<<: *cable, from: z1, to: z1-sb1, switch: breaker}
    - {<<: *cable, from: z1-sb1, to: z1-sb2}
    - {<<: *cable, from: z1-sb2, to: z1-sb3}
    - {<<: *cable, from: z1-sb3, to: z1-sb4}
    - {<<: &new {<<: *cable, cost_per_m: 110, lifetime: 40}, from: z1-sa4, to: z1-sb4, switch: open}
    - {<<: *new, from: z1-sa2, to: z1-sn1}
    - {<<: *new, from: z1-sb2, to: z1-sn2}
    - {<<: *new, from: z1-sa3, to: z1-sn3}
    - {<<: *new, from: z1-sb3, to: z1-sn4}
    - {<<: *new, from: z1-sa4, to: z1-sn5}
    - {<<: *main, from: utility, to: z2, length_m: 800}
    - {<<: *cable, from: z2, to: z2-sa1, switch: breaker}
    - {<<: *cable, from: z2-sa1, to: z2-sa2}
    - {<<: *cable, from: z2-sa2, to: z2-sa3}
    - {<<: *cable, from: z2-sa3, to: z2-sa4}
    - {<<: *cable, from: z2, to: z2-sb1, switch: breaker}
    - {<<: *cable, from: z2-sb1, to: z2-sb2}
    - {<<: *cable, from: z2-sb2, to: z2-sb3}
    - {<<: *cable, from: z2-sb3, to: z2-sb4}
    - {<<: *new, from: z2-sa4, to: z2-sb4, switch: open}
    - {<<: *new, from: z2-sa2, to: z2-sn1}
    - {<<: *new, from: z2-sb2, to: z2-sn2}
    - {<<: *new, from: z2-sa3, to: z2-sn3}
    - {<<: *new, from: z2-sb3, to: z2-sn4}
    - {<<: *new, from: z2-sa4, to: z2-sn5}
    - {<<: *main, from: utility, to: z3, length_m: 1000}
    - {<<: *cable, from: z3, to: z3-sa1, switch: breaker}
    - {<<: *cable, from: z3-sa1, to: z3-sa2}
    - {<<: *cable, from: z3-sa2, to: z3-sa3}
    - {<<: *cable, from: z3-sa3, to: z3-sa4}
    - {<<: *cable, from: z3, to: z3-sb1, switch: breaker}
    - {<<: *cable, from: z3-sb1, to: z3-sb2}
    - {<<: *cable, from: z3-sb2, to: z3-sb3}
    - {<<: *new, from: z3-sa4, to: z3-sb3, switch: open}
    - {<<: *new, from: z3-sa2, to: z3-sn1}
    - {<<: *new, from: z3-sb2, to: z3-sn2}
    - {<<: *new, from: z3-sa3, to: z3-sn3}
    - {<<: *new, from: z3-sb3, to: z3-sn4}
    - {<<: *new, from: z3-sa4, to: z3-sn5}
    - {<<: *main, from: utility, to: z4, length_m: 1200}
    - {<<: *cable, from: z4, to: z4-sa1, switch: breaker}
    - {<<: *cable, from: z4-sa1, to: z4-sa2}
    - {<<: *cable, from: z4-sa2, to: z4-sa3}
    - {<<: *cable, from: z4-sa3, to: z4-sa4}
    - {<<: *cable, from: z4, to: z4-sb1, switch: breaker}
    - {<<: *cable, from: z4-sb1, to: z4-sb2}
    - {<<: *cable, from: z4-sb2, to: z4-sb3}
    - {<<: *new, from: z4-sa4, to: z4-sb3, switch: open}
    - {<<: *new, from: z4-sa2, to: z4-sn1}
    - {<<: *new, from: z4-sb2, to: z4-sn2}
    - {<<: *new, from: z4-sa3, to: z4-sn3}
    - {<<: *new, from: z4-sb3, to: z4-sn4}
    - {<<: *new, from: z4-sa4, to: z4-sn5}
    - {<<: *main, from: utility, to: z5, length_m: 1400}
    - {<<: *cable, from: z5, to: z5-sa1, switch: breaker}
    - {<<: *cable, from: z5-sa1, to: z5-sa2}
    - {<<: *cable, from: z5-sa2, to: z5-sa3}
    - {<<: *cable, from: z5-sa3, to: z5-sa4}
    - {<<: *cable, from: z5, to: z5-sb1, switch: breaker}
    - {<<: *cable, from: z5-sb1, to: z5-sb2}
    - {<<: *cable, from: z5-sb2, to: z5-sb3}
    - {<<: *new, from: z5-sa4, to: z5-sb3, switch: open}
    - {<<: *new, from: z5-sa2, to: z5-sn1}
    - {<<: *new, from: z5-sb2, to: z5-sn2}
    - {<<: *new, from: z5-sa3, to: z5-sn3}
    - {<<: *new, from: z5-sb3, to: z5-sn4}
    - {<<: *new, from: z5-sa4, to: z5-sn5}
  transformers:   # two for each building
    - {<<: &z1-large {<<: &unit {switch: breaker, r_percent: 1, x_percent: 4, failures_per_year: 0.01, repair_hours: 24}, kva: 1600, emergency_kva: 2080}, name: z1-main-t1, from: z1, to: z1-main}
    - {<<: *z1-large, name: z1-main-t2, from: z1, to: z1-main}
    - {<<: &z1-small {<<: *unit, kva: 250, emergency_kva: 325}, name: z1-a1-t1, from: z1-sa1, to: z1-a1}
    - {<<: *z1-small, name: z1-a1-t2, from: z1-sa1, to: z1-a1}
    - {<<: *z1-small, name: z1-a2-t1, from: z1-sa2, to: z1-a2}
    - {<<: *z1-small, name: z1-a2-t2, from: z1-sa2, to: z1-a2}
    - {<<: *z1-small, name: z1-a3-t1, from: z1-sa3, to: z1-a3}
    - {<<: *z1-small, name: z1-a3-t2, from: z1-sa3, to: z1-a3}
    - {<<: *z1-small, name: z1-a4-t1, from: z1-sa4, to: z1-a4}
    - {<<: *z1-small, name: z1-a4-t2, from: z1-sa4, to: z1-a4}
    - {<<: *z1-small, name: z1-b1-t1, from: z1-sb1, to: z1-b1}
    - {<<: *z1-small, name: z1-b1-t2, from: z1-sb1, to: z1-b1}
    - {<<: *z1-small, name: z1-b2-t1, from: z1-sb2, to: z1-b2}
    - {<<: *z1-small, name: z1-b2-t2, from: z1-sb2, to: z1-b2}
    - {<<: *z1-small, name: z1-b3-t1, from: z1-sb3, to: z1-b3}
    - {<<: *z1-small, name: z1-b3-t2, from: z1-sb3, to: z1-b3}
    - {<<: *z1-small, name: z1-b4-t1, from: z1-sb4, to: z1-b4}
    - {<<: *z1-small, name: z1-b4-t2, from: z1-sb4, to: z1-b4}
    - {<<: *z1-small, name: z1-n1-t1, from: z1-sn1, to: z1-n1}
    - {<<: *z1-small, name: z1-n1-t2, from: z1-sn1, to: z1-n1}
    - {<<: *z1-small, name: z1-n2-t1, from: z1-sn2, to: z1-n2}
    - {<<: *z1-small, name: z1-n2-t2, from: z1-sn2, to: z1-n2}
    - {<<: *z1-small, name: z1-n3-t1, from: z1-sn3, to: z1-n3}
    - {<<: *z1-small, name: z1-n3-t2, from: z1-sn3, to: z1-n3}
    - {<<: *z1-small, name: z1-n4-t1, from: z1-sn4, to: z1-n4}
    - {<<: *z1-small, name: z1-n4-t2, from: z1-sn4, to: z1-n4}
    - {<<: *z1-small, name: z1-n5-t1, from: z1-sn5, to: z1-n5}
    - {<<: *z1-small, name: z1-n5-t2, from: z1-sn5, to: z1-n5}
    - {<<: &z2-large {<<: *unit, kva: 1000, emergency_kva: 1300}, name: z2-main-t1, from: z2, to: z2-main}
    - {<<: *z2-large, name: z2-main-t2, from: z2, to: z2-main}
    - {<<: &z2-small {<<: *unit, kva: 160, emergency_kva: 208}, name: z2-a1-t1, from: z2-sa1, to: z2-a1}
    - {<<: *z2-small, name: z2-a1-t2, from: z2-sa1, to: z2-a1}
    - {<<: *z2-small, name: z2-a2-t1, from: z2-sa2, to: z2-a2}
    - {<<: *z2-small, name: z2-a2-t2, from: z2-sa2, to: z2-a2}
    - {<<: *z2-small, name: z2-a3-t1, from: z2-sa3, to: z2-a3}
    - {<<: *z2-small, name: z2-a3-t2, from: z2-sa3, to: z2-a3}
    - {<<: *z2-small, name: z2-a4-t1, from: z2-sa4, to: z2-a4}
    - {<<: *z2-small, name: z2-a4-t2, from: z2-sa4, to: z2-a4}
    - {<<: *z2-small, name: z2-b1-t1, from: z2-sb1, to: z2-b1}
    - {<<: *z2-small, name: z2-b1-t2, from: z2-sb1, to: z2-b1}
    - {<<: *z2-small, name: z2-b2-t1, from: z2-sb2, to: z2-b2}
    - {<<: *z2-small, name: z2-b2-t2, from: z2-sb2, to: z2-b2}
    - {<<: *z2-small, name: z2-b3-t1, from: z2-sb3, to: z2-b3}
    - {<<: *z2-small, name: z2-b3-t2, from: z2-sb3, to: z2-b3}
    - {<<: *z2-small, name: z2-b4-t1, from: z2-sb4, to: z2-b4}
    - {<<: *z2-small, name: z2-b4-t2, from: z2-sb4, to: z2-b4}
    - {<<: *z2-small, name: z2-n1-t1, from: z2-sn1, to: z2-n1}
    - {<<: *z2-small, name: z2-n1-t2, from: z2-sn1, to: z2-n1}
    - {<<: *z2-small, name: z2-n2-t1, from: z2-sn2, to: z2-n2}
    - {<<: *z2-small, name: z2-n2-t2, from: z2-sn2, to: z2-n2}
    - {<<: *z2-small, name: z2-n3-t1, from: z2-sn3, to: z2-n3}
    - {<<: *z2-small, name: z2-n3-t2, from: z2-sn3, to: z2-n3}
    - {<<: *z2-small, name: z2-n4-t1, from: z2-sn4, to: z2-n4}
    - {<<: *z2-small, name: z2-n4-t2, from: z2-sn4, to: z2-n4}
    - {<<: *z2-small, name: z2-n5-t1, from: z2-sn5, to: z2-n5}
    - {<<: *z2-small, name: z2-n5-t2, from: z2-sn5, to: z2-n5}
    - {<<: &z3-large {<<: *unit, kva: 630, emergency_kva: 819}, name: z3-main-t1, from: z3, to: z3-main}
    - {<<: *z3-large, name: z3-main-t2, from: z3, to: z3-main}
    - {<<: &z3-small {<<: *unit, kva: 100, emergency_kva: 130}, name: z3-a1-t1, from: z3-sa1, to: z3-a1}
    - {<<: *z3-small, name: z3-a1-t2, from: z3-sa1, to: z3-a1}
    - {<<: *z3-small, name: z3-a2-t1, from: z3-sa2, to: z3-a2}
    - {<<: *z3-small, name: z3-a2-t2, from: z3-sa2, to: z3-a2}
    - {<<: *z3-small, name: z3-a3-t1, from: z3-sa3, to: z3-a3}
    - {<<: *z3-small, name: z3-a3-t2, from: z3-sa3, to: z3-a3}
    - {<<: *z3-small, name: z3-a4-t1, from: z3-sa4, to: z3-a4}
    - {<<: *z3-small, name: z3-a4-t2, from: z3-sa4, to: z3-a4}
    - {<<: *z3-small, name: z3-b1-t1, from: z3-sb1, to: z3-b1}
    - {<<: *z3-small, name: z3-b1-t2, from: z3-sb1, to: z3-b1}
    - {<<: *z3-small, name: z3-b2-t1, from: z3-sb2, to: z3-b2}
    - {<<: *z3-small, name: z3-b2-t2, from: z3-sb2, to: z3-b2}
    - {<<: *z3-small, name: z3-b3-t1, from: z3-sb3, to: z3-b3}
    - {<<: *z3-small, name: z3-b3-t2, from: z3-sb3, to: z3-b3}
    - {<<: *z3-small, name: z3-n1-t1, from: z3-sn1, to: z3-n1}
    - {<<: *z3-small, name: z3-n1-t2, from: z3-sn1, to: z3-n1}
    - {<<: *z3-small, name: z3-n2-t1, from: z3-sn2, to: z3-n2}
    - {<<: *z3-small, name: z3-n2-t2, from: z3-sn2, to: z3-n2}
    - {<<: *z3-small, name: z3-n3-t1, from: z3-sn3, to: z3-n3}
    - {<<: *z3-small, name: z3-n3-t2, from: z3-sn3, to: z3-n3}
    - {<<: *z3-small, name: z3-n4-t1, from: z3-sn4, to: z3-n4}
    - {<<: *z3-small, name: z3-n4-t2, from: z3-sn4, to: z3-n4}
    - {<<: *z3-small, name: z3-n5-t1, from: z3-sn5, to: z3-n5}
    - {<<: *z3-small, name: z3-n5-t2, from: z3-sn5, to: z3-n5}
    - {<<: &z4-large {<<: *unit, kva: 1000, emergency_kva: 1300}, name: z4-main-t1, from: z4, to: z4-main}
    - {<<: *z4-large, name: z4-main-t2, from: z4, to: z4-main}
    - {<<: &z4-small {<<: *unit, kva: 160, emergency_kva: 208}, name: z4-a1-t1, from: z4-sa1, to: z4-a1}
    - {<<: *z4-small, name: z4-a1-t2, from: z4-sa1, to: z4-a1}
    - {<<: *z4-small, name: z4-a2-t1, from: z4-sa2, to: z4-a2}
    - {<<: *z4-small, name: z4-a2-t2, from: z4-sa2, to: z4-a2}
    - {<<: *z4-small, name: z4-a3-t1, from: z4-sa3, to: z4-a3}
    - {<<: *z4-small, name: z4-a3-t2, from: z4-sa3, to: z4-a3}
    - {<<: *z4-small, name: z4-a4-t1, from: z4-sa4, to: z4-a4}
    - {<<: *z4-small, name: z4-a4-t2, from: z4-sa4, to: z4-a4}
    - {<<: *z4-small, name: z4-b1-t1, from: z4-sb1, to: z4-b1}
    - {<<: *z4-small, name: z4-b1-t2, from: z4-sb1, to: z4-b1}
    - {<<: *z4-small, name: z4-b2-t1, from: z4-sb2, to: z4-b2}
    - {<<: *z4-small, name: z4-b2-t2, from: z4-sb2, to: z4-b2}
    - {<<: *z4-small, name: z4-b3-t1, from: z4-sb3, to: z4-b3}
    - {<<: *z4-small, name: z4-b3-t2, from: z4-sb3, to: z4-b3}
    - {<<: *z4-small, name: z4-n1-t1, from: z4-sn1, to: z4-n1}
    - {<<: *z4-small, name: z4-n1-t2, from: z4-sn1, to: z4-n1}
    - {<<: *z4-small, name: z4-n2-t1, from: z4-sn2, to: z4-n2}
    - {<<: *z4-small, name: z4-n2-t2, from: z4-sn2, to: z4-n2}
    - {<<: *z4-small, name: z4-n3-t1, from: z4-sn3, to: z4-n3}
    - {<<: *z4-small, name: z4-n3-t2, from: z4-sn3, to: z4-n3}
    - {<<: *z4-small, name: z4-n4-t1, from: z4-sn4, to: z4-n4}
    - {<<: *z4-small, name: z4-n4-t2, from: z4-sn4, to: z4-n4}
    - {<<: *z4-small, name: z4-n5-t1, from: z4-sn5, to: z4-n5}
    - {<<: *z4-small, name: z4-n5-t2, from: z4-sn5, to: z4-n5}
    - {<<: &z5-large {<<: *unit, kva: 1250, emergency_kva: 1625}, name: z5-main-t1, from: z5, to: z5-main}
    - {<<: *z5-large, name: z5-main-t2, from: z5, to: z5-main}
    - {<<: &z5-small {<<: *unit, kva: 200, emergency_kva: 260}, name: z5-a1-t1, from: z5-sa1, to: z5-a1}
    - {<<: *z5-small, name: z5-a1-t2, from: z5-sa1, to: z5-a1}
    - {<<: *z5-small, name: z5-a2-t1, from: z5-sa2, to: z5-a2}
    - {<<: *z5-small, name: z5-a2-t2, from: z5-sa2, to: z5-a2}
    - {<<: *z5-small, name: z5-a3-t1, from: z5-sa3, to: z5-a3}
    - {<<: *z5-small, name: z5-a3-t2, from: z5-sa3, to: z5-a3}
    - {<<: *z5-small, name: z5-a4-t1, from: z5-sa4, to: z5-a4}
    - {<<: *z5-small, name: z5-a4-t2, from: z5-sa4, to: z5-a4}
    - {<<: *z5-small, name: z5-b1-t1, from: z5-sb1, to: z5-b1}
    - {<<: *z5-small, name: z5-b1-t2, from: z5-sb1, to: z5-b1}
    - {<<: *z5-small, name: z5-b2-t1, from: z5-sb2, to: z5-b2}
    - {<<: *z5-small, name: z5-b2-t2, from: z5-sb2, to: z5-b2}
    - {<<: *z5-small, name: z5-b3-t1, from: z5-sb3, to: z5-b3}
    - {<<: *z5-small, name: z5-b3-t2, from: z5-sb3, to: z5-b3}
    - {<<: *z5-small, name: z5-n1-t1, from: z5-sn1, to: z5-n1}
    - {<<: *z5-small, name: z5-n1-t2, from: z5-sn1, to: z5-n1}
    - {<<: *z5-small, name: z5-n2-t1, from: z5-sn2, to: z5-n2}
    - {<<: *z5-small, name: z5-n2-t2, from: z5-sn2, to: z5-n2}
    - {<<: *z5-small, name: z5-n3-t1, from: z5-sn3, to: z5-n3}
    - {<<: *z5-small, name: z5-n3-t2, from: z5-sn3, to: z5-n3}
    - {<<: *z5-small, name: z5-n4-t1, from: z5-sn4, to: z5-n4}
    - {<<: *z5-small, name: z5-n4-t2, from: z5-sn4, to: z5-n4}
    - {<<: *z5-small, name: z5-n5-t1, from: z5-sn5, to: z5-n5}
    - {<<: *z5-small, name: z5-n5-t2, from: z5-sn5, to: z5-n5}
  pipes:
    - {name: z1-z2-heat, from: z1, to: z2, carries: heat, loss: 18%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}
    - {name: z1-z2-cooling, from: z1, to: z2, carries: cooling, loss: 7%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}
    - {name: z2-z5-heat, from: z2, to: z5, carries: heat, loss: 18%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}
    - {name: z2-z5-cooling, from: z2, to: z5, carries: cooling, loss: 7%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}
    - {name: z3-z4-heat, from: z3, to: z4, carries: heat, loss: 18%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}
    - {name: z3-z4-cooling, from: z3, to: z4, carries: cooling, loss: 7%, kw: 1900, length_m: 300, cost_per_m: 400, lifetime: 30}

goals: {n_minus_1_hours: 2}

scenarios:
  1-utility:
    set:
      <<: &no-control
        nodes.z1-main.flexibility: null
        nodes.z2-main.flexibility: null
        nodes.z3-main.flexibility: null
        nodes.z4-main.flexibility: null
        nodes.z5-main.flexibility: null
      grid.tariff: flat
      goals.n_minus_1_hours: null
      network.pipes: []
      nodes.z1.candidates: &plain {boiler: {}, chiller: {}}
      nodes.z2.candidates: *plain
      nodes.z3.candidates: *plain
      nodes.z4.candidates: *plain
      nodes.z5.candidates: *plain
  2-cchp:
    set:
      <<: *no-control
      grid.tariff: flat
      nodes.z1.candidates: &cchp {boiler: {}, chiller: {}, turbine: {max_units: 3}, absorber: {}}
      nodes.z2.candidates: *cchp
      nodes.z3.candidates: *cchp
      nodes.z4.candidates: *cchp
      nodes.z5.candidates: *cchp
  3-renewables:
    set:
      <<: *no-control
      grid.tariff: flat
      nodes.z1.candidates: &renewables {boiler: {}, chiller: {}, turbine: {max_units: 3}, absorber: {}, pv: {}, wind: {}, battery: {max_units: 100}}
      nodes.z2.candidates: *renewables
      nodes.z3.candidates: *renewables
      nodes.z4.candidates: *renewables
      nodes.z5.candidates: *renewables
  4-time-of-use: {set: *no-control}
  5-direct-control: {}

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

# A zone's own node has its plant, all its heat and cooling, and its main building. Two feeders leave it, and the last building of each opens later.
nodes:
  utility: {}
  z1:
    <<: &z1-terms {power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads:
      electricity: {building: large-office, annual_kwh: 5600000}
      heat: {building: large-office, annual_kwh: 8400000}
      cooling: {building: large-office, annual_kwh: 12600000}
    roof_m2: 45000
    noise: {max_db: 46, distance_m: 60}
    flexibility: &control {direct_control: {share: 0.25, payment_per_kwh: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.15, 0.15, 0.15, 0, 0, 0, 0, 0, 0, 0]}}
    candidates: &all {boiler: {}, chiller: {}, turbine: {max_units: 3}, absorber: {}, pv: {}, wind: {}, battery: {max_units: 100}, tank: {}}
  z1a1: &z1 {<<: *z1-terms, loads: {electricity: {building: large-office, annual_kwh: 1400000}}}
  z1a2: *z1
  z1a3: {<<: *z1, critical: 0, lost_load_per_kwh: {}, from_year: 2}
  z1b1: *z1
  z1b2: *z1
  z1b3: {<<: *z1, critical: 0, lost_load_per_kwh: {}, from_year: 3}
  z2:
    <<: &z2-terms {power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads:
      electricity: {building: hospital, annual_kwh: 4800000}
      heat: {building: hospital, annual_kwh: 7200000}
      cooling: {building: hospital, annual_kwh: 10800000}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    flexibility: *control
    candidates: *all
  z2a1: &z2 {<<: *z2-terms, loads: {electricity: {building: hospital, annual_kwh: 1200000}}}
  z2a2: *z2
  z2a3: {<<: *z2, critical: 0, lost_load_per_kwh: {}, from_year: 4}
  z2b1: *z2
  z2b2: *z2
  z2b3: {<<: *z2, critical: 0, lost_load_per_kwh: {}, from_year: 5}
  z3:
    <<: &z3-terms {power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 9}}
    loads:
      electricity: {building: apartment, annual_kwh: 2000000}
      heat: {building: apartment, annual_kwh: 3000000}
      cooling: {building: apartment, annual_kwh: 4500000}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 85}
    flexibility: *control
    candidates: *all
  z3a1: &z3 {<<: *z3-terms, loads: {electricity: {building: apartment, annual_kwh: 500000}}}
  z3a2: *z3
  z3a3: {<<: *z3, critical: 0, lost_load_per_kwh: {}, from_year: 2}
  z3b1: *z3
  z3b2: *z3
  z3b3: {<<: *z3, critical: 0, lost_load_per_kwh: {}, from_year: 3}
  z4:
    <<: &z4-terms {power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads:
      electricity: {building: hotel, annual_kwh: 4400000}
      heat: {building: hotel, annual_kwh: 6600000}
      cooling: {building: hotel, annual_kwh: 9900000}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    flexibility: *control
    candidates: *all
  z4a1: &z4 {<<: *z4-terms, loads: {electricity: {building: hotel, annual_kwh: 1100000}}}
  z4a2: *z4
  z4a3: {<<: *z4, critical: 0, lost_load_per_kwh: {}, from_year: 4}
  z4b1: *z4
  z4b2: *z4
  z4b3: {<<: *z4, critical: 0, lost_load_per_kwh: {}, from_year: 5}
  z5:
    <<: &z5-terms {power_factor: 0.95, critical: 0.3, lost_load_per_kwh: {electricity: 10}}
    loads:
      electricity: {building: office, annual_kwh: 3600000}
      heat: {building: office, annual_kwh: 5400000}
      cooling: {building: office, annual_kwh: 8100000}
    roof_m2: 40000
    noise: {max_db: 46, distance_m: 60}
    flexibility: *control
    candidates: *all
  z5a1: &z5 {<<: *z5-terms, loads: {electricity: {building: office, annual_kwh: 900000}}}
  z5a2: *z5
  z5a3: {<<: *z5, critical: 0, lost_load_per_kwh: {}, from_year: 2}
  z5b1: *z5
  z5b2: *z5
  z5b3: {<<: *z5, critical: 0, lost_load_per_kwh: {}, from_year: 3}

network:
  kv: 20
  model: transport   # the cables are short, and the exact AC flow still checks every stage
  switching_hours: 1
  lines:
    - {<<: &main {switch: breaker, r_ohm_per_km: 0.13, x_ohm_per_km: 0.11, kva: 8000, emergency_kva: 9600, failures_per_year: 0.08, repair_hours: 6}, from: utility, to: z1, length_m: 600}
    - {<<: &cable {switch: closed, r_ohm_per_km: 0.32, x_ohm_per_km: 0.12, length_m: 200, kva: 3000, emergency_kva: 3600, failures_per_year: 0.03, repair_hours: 5}, from: z1, to: z1a1, switch: breaker}
    - {<<: *cable, from: z1a1, to: z1a2}
    - {<<: *cable, from: z1a2, to: z1a3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z1, to: z1b1, switch: breaker}
    - {<<: *cable, from: z1b1, to: z1b2}
    - {<<: *cable, from: z1b2, to: z1b3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z1a2, to: z1b2, switch: open, cost_per_m: 110, lifetime: 40}
    - {<<: *main, from: utility, to: z2, length_m: 800}
    - {<<: *cable, from: z2, to: z2a1, switch: breaker}
    - {<<: *cable, from: z2a1, to: z2a2}
    - {<<: *cable, from: z2a2, to: z2a3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z2, to: z2b1, switch: breaker}
    - {<<: *cable, from: z2b1, to: z2b2}
    - {<<: *cable, from: z2b2, to: z2b3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z2a2, to: z2b2, switch: open, cost_per_m: 110, lifetime: 40}
    - {<<: *main, from: utility, to: z3, length_m: 1000}
    - {<<: *cable, from: z3, to: z3a1, switch: breaker}
    - {<<: *cable, from: z3a1, to: z3a2}
    - {<<: *cable, from: z3a2, to: z3a3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z3, to: z3b1, switch: breaker}
    - {<<: *cable, from: z3b1, to: z3b2}
    - {<<: *cable, from: z3b2, to: z3b3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z3a2, to: z3b2, switch: open, cost_per_m: 110, lifetime: 40}
    - {<<: *main, from: utility, to: z4, length_m: 1200}
    - {<<: *cable, from: z4, to: z4a1, switch: breaker}
    - {<<: *cable, from: z4a1, to: z4a2}
    - {<<: *cable, from: z4a2, to: z4a3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z4, to: z4b1, switch: breaker}
    - {<<: *cable, from: z4b1, to: z4b2}
    - {<<: *cable, from: z4b2, to: z4b3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z4a2, to: z4b2, switch: open, cost_per_m: 110, lifetime: 40}
    - {<<: *main, from: utility, to: z5, length_m: 1400}
    - {<<: *cable, from: z5, to: z5a1, switch: breaker}
    - {<<: *cable, from: z5a1, to: z5a2}
    - {<<: *cable, from: z5a2, to: z5a3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z5, to: z5b1, switch: breaker}
    - {<<: *cable, from: z5b1, to: z5b2}
    - {<<: *cable, from: z5b2, to: z5b3, cost_per_m: 110, lifetime: 40}
    - {<<: *cable, from: z5a2, to: z5b2, switch: open, cost_per_m: 110, lifetime: 40}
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
        nodes.z1.flexibility: null
        nodes.z2.flexibility: null
        nodes.z3.flexibility: null
        nodes.z4.flexibility: null
        nodes.z5.flexibility: null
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

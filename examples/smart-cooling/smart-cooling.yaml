# Two offices, two apartment blocks and a substation, modelled on the case study of Nazemi et al.
# Lines marked "table I" or "table II" take their figures from the paper. All else is assumed,
# and the weather and the profiles are synthetic: see README.md.
format: 1
name: Smart cooling on five nodes
currency: USD
time: {start: 2017-01-01, days: typical}
weather: {latitude: 40.5, winter_c: 0, summer_c: 24.5, sun_kwh_per_m2: 1450}
finance: {discount_rate: 5%}
hvac: {control: joint}                  # or two-layer, or setback

fuels:
  gas: {price: 0.03, co2_kg_per_kwh: 0.181}

tariffs:
  hourly:
    energy:
      - {rate: 0.20, months: [6, 7, 8, 9], days: weekdays, hours: [13, 19]}
      - {rate: 0.12, days: weekdays, hours: [8, 22]}
      - {rate: 0.07}
    demand:
      - {rate: 14}
    export: 0.03

grid: {node: substation, tariff: hourly, co2_kg_per_kwh: 0.4}

technologies:
  pv: {type: pv, cost_fixed: 3000, cost_per_kw: 2000, lifetime: 25, tilt: 25, kw_per_m2: 0.15}                                        # table II
  battery: {type: battery, cost_fixed: 600, cost_per_kwh: 500, lifetime: 6, c_rate: 0.5, charge_efficiency: 0.95, discharge_efficiency: 0.95}   # table II
  microturbine: {type: generator, fuel: gas, unit_kw: 2000, cost_per_kw: 3500, lifetime: 25, efficiency: 0.41, heat_per_kwh: 0.9, om_per_kwh: 0.015}   # table II
  fuel-cell: {type: generator, fuel: gas, unit_kw: 1000, cost_per_kw: 4000, lifetime: 25, efficiency: 0.37, heat_per_kwh: 1, om_per_kwh: 0.02}        # table II
  chiller: {type: electric-chiller, cop: {rated: 3.2}, cost_per_kw: 230, lifetime: 15}
  absorber: {type: absorption-chiller, cop: 0.7, cost_per_kw: 250, lifetime: 20}
  boiler: {type: boiler, fuel: gas, efficiency: 0.85}

nodes:
  office-1:
    loads: {electricity: {building: office, annual_kwh: 1819000}}                       # table I
    power_factor: 0.95
    roof_m2: 4000
    existing: {boiler: 1500}
    candidates: &offers [pv, battery, microturbine, fuel-cell, chiller, absorber]
    zones:
      perimeter:
        <<: &office {occupied: {days: weekdays, hours: [7, 18]}, min_c: 21, max_c: 24, vacant_min_c: 15.6, vacant_max_c: 26.7, max_change_c_per_hour: 2}
        kw_per_c: 22
        kwh_per_c: 400
        gains_kw: 50
        occupied_gains_kw: 200
        wages_per_hour: 1200
        max_heat_kw: 950
        max_cooling_kw: 650
        neighbours: {core: 30}
      core: {<<: *office, kw_per_c: 6, kwh_per_c: 500, gains_kw: 60, occupied_gains_kw: 180, wages_per_hour: 1500, max_heat_kw: 500, max_cooling_kw: 450}
  apartments-1:
    loads: {electricity: {building: apartment, annual_kwh: 1399000}}                    # table I
    power_factor: 0.95
    roof_m2: 4500
    existing: {boiler: 1200}
    candidates: *offers
    zones:
      homes: {<<: &home {min_c: 21, max_c: 24, max_change_c_per_hour: 2}, kw_per_c: 26, kwh_per_c: 900, gains_kw: 190, max_heat_kw: 1100, max_cooling_kw: 600}
  office-2:
    loads: {electricity: {building: office, annual_kwh: 1450000}}                       # table I
    power_factor: 0.95
    roof_m2: 3000
    existing: {boiler: 1200}
    candidates: *offers
    zones:
      perimeter: {<<: *office, kw_per_c: 18, kwh_per_c: 320, gains_kw: 40, occupied_gains_kw: 160, wages_per_hour: 1000, max_heat_kw: 760, max_cooling_kw: 520, neighbours: {core: 24}}
      core: {<<: *office, kw_per_c: 5, kwh_per_c: 400, gains_kw: 50, occupied_gains_kw: 145, wages_per_hour: 1200, max_heat_kw: 400, max_cooling_kw: 360}
  apartments-2:
    loads: {electricity: {building: apartment, annual_kwh: 644000}}                     # table I
    power_factor: 0.95
    roof_m2: 2500
    existing: {boiler: 600}
    candidates: *offers
    zones:
      homes: {<<: *home, kw_per_c: 13, kwh_per_c: 420, gains_kw: 90, max_heat_kw: 560, max_cooling_kw: 300}
  substation:

network:
  kv: 12
  lines:
    - {from: substation, to: office-1, length_m: 400, r_ohm_per_km: 0.3, x_ohm_per_km: 0.12, kva: 4000}
    - {from: office-1, to: apartments-1, length_m: 300, r_ohm_per_km: 0.3, x_ohm_per_km: 0.12, kva: 4000}
    - {from: substation, to: office-2, length_m: 500, r_ohm_per_km: 0.3, x_ohm_per_km: 0.12, kva: 4000}
    - {from: office-2, to: apartments-2, length_m: 300, r_ohm_per_km: 0.3, x_ohm_per_km: 0.12, kva: 4000}

scenarios:
  setback: {set: {hvac.control: setback}}
  two-layer: {set: {hvac.control: two-layer}}
  joint: {}

# Four buildings and a substation, modelled on the case study of Mashayekh et al. (2017).
# Lines marked "table 4" take their capital costs and lifetimes from the paper. All else is assumed,
# and the profiles are synthetic: see README.md.
format: 1
name: Campus of four buildings
currency: USD
time: {start: 2017-01-01, days: typical}
finance: {discount_rate: 5%}

fuels:
  gas: {price: 0.03, co2_kg_per_kwh: 0.181}

tariffs:
  commercial:
    energy:
      - {rate: 0.16, months: [5, 6, 7, 8, 9, 10], days: weekdays, hours: [12, 18]}
      - {rate: 0.12, days: weekdays, hours: [8, 22]}
      - {rate: 0.09}
    demand:
      - {rate: 15}
      - {rate: 18, months: [5, 6, 7, 8, 9, 10], days: weekdays, hours: [12, 18]}

grid: {node: substation, tariff: commercial, co2_kg_per_kwh: 0.4}

technologies:
  pv:
    type: pv
    cost_fixed: 2500                    # table 4
    cost_per_kw: 2500                   # table 4
    lifetime: 30                        # table 4
    kw_per_m2: 0.15
    yield: {file: profiles.csv, column: pv, synthetic: true}
  battery:
    type: battery
    cost_fixed: 500                     # table 4
    cost_per_kwh: 500                   # table 4
    lifetime: 5                         # table 4
    c_rate: 0.5
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    min_soc: 0.1
  boiler: {type: boiler, fuel: gas, efficiency: 0.85, cost_fixed: 6000, cost_per_kw: 45, lifetime: 10}    # table 4
  chiller: {type: electric-chiller, cop: 4.5, cost_fixed: 2300, cost_per_kw: 230, lifetime: 10}           # table 4
  absorber: {type: absorption-chiller, cop: 0.7, cost_fixed: 250, cost_per_kw: 250, lifetime: 20}         # table 4
  chp-1000: {type: generator, fuel: gas, unit_kw: 1000, efficiency: 0.36, heat_per_kwh: 1.1, cost_per_kw: 3600, om_per_kwh: 0.019}
  chp-2500: {type: generator, fuel: gas, unit_kw: 2500, efficiency: 0.4, heat_per_kwh: 0.9, cost_per_kw: 2800, om_per_kwh: 0.016}

nodes:
  office:                               # the paper's node 1
    loads:
      electricity: {file: profiles.csv, column: office_electricity, synthetic: true}
      heat: {file: profiles.csv, column: office_heat, synthetic: true}
      cooling: {file: profiles.csv, column: office_cooling, synthetic: true}
    power_factor: 0.95
    roof_m2: 2000
    candidates: [pv, battery, chp-1000, chp-2500, boiler, chiller, absorber]
  apartments:                           # the paper's node 2
    loads:
      electricity: {file: profiles.csv, column: apartments_electricity, synthetic: true}
      heat: {file: profiles.csv, column: apartments_heat, synthetic: true}
      cooling: {file: profiles.csv, column: apartments_cooling, synthetic: true}
    power_factor: 0.95
    roof_m2: 2500
    candidates: [pv, battery, chp-1000, chp-2500, boiler, chiller, absorber]
  hotel:                                # the paper's node 3
    loads:
      electricity: {file: profiles.csv, column: hotel_electricity, synthetic: true}
      heat: {file: profiles.csv, column: hotel_heat, synthetic: true}
      cooling: {file: profiles.csv, column: hotel_cooling, synthetic: true}
    power_factor: 0.95
    roof_m2: 3000
    candidates: [pv, battery, chp-1000, chp-2500, boiler, chiller, absorber]
  hospital:                             # the paper's node 4
    loads:
      electricity: {file: profiles.csv, column: hospital_electricity, synthetic: true}
      heat: {file: profiles.csv, column: hospital_heat, synthetic: true}
      cooling: {file: profiles.csv, column: hospital_cooling, synthetic: true}
    power_factor: 0.95
    roof_m2: 3500
    candidates: [pv, battery, chp-1000, chp-2500, boiler, chiller, absorber]
  substation: {}                        # the paper's node 5

network:
  kv: 12
  voltage: [0.95, 1.05]
  lines:
    - {from: substation, to: office, length_m: 900, r_ohm_per_km: 1.7, x_ohm_per_km: 0.45, kva: 1600}
    - {from: office, to: apartments, length_m: 1200, r_ohm_per_km: 1.7, x_ohm_per_km: 0.45, kva: 1600}
    - {from: substation, to: hotel, length_m: 1800, r_ohm_per_km: 1.7, x_ohm_per_km: 0.45, kva: 1600}
    - {from: substation, to: hospital, length_m: 1200, r_ohm_per_km: 1.7, x_ohm_per_km: 0.45, kva: 1600}
  pipes:
    - {name: hotel-hospital-heat, from: hotel, to: hospital, carries: heat, kw: 3000, loss: 4%}
    - {name: hotel-apartments-heat, from: hotel, to: apartments, carries: heat, kw: 3000, loss: 4%}
    - {name: apartments-office-heat, from: apartments, to: office, carries: heat, kw: 3000, loss: 5%}

# Not from the paper: three prices of gas, for `meshwatt compare` and `meshwatt plan --across-scenarios`.
scenarios:
  today: {weight: 0.5}
  cheap-gas: {weight: 0.25, set: {fuels.gas.price: 0.02}}
  double-gas: {weight: 0.25, set: {fuels.gas.price: 0.06}}

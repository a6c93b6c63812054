# Oak View, after table 3 of Novoa, Flores and Brouwer (2019). README.md says which inputs are the paper's. The loads and the weather are synthetic.
format: 1
name: Oak View
time: {start: 2018-01-01, days: days.csv}
weather: {latitude: 33.7, longitude: -118, winter_c: 13, summer_c: 21, daily_swing_c: 7, sun_kwh_per_m2: 1900}
finance: {discount_rate: 0.08}

tariffs:
  business:
    energy:
      - {rate: 0.15, months: &summer [6, 7, 8, 9], days: weekdays, hours: [12, 18]}
      - {rate: 0.11, days: weekdays, hours: [8, 21]}
      - {rate: 0.08}
    demand:
      - {rate: 15}
      - {rate: 24, months: *summer, days: weekdays, hours: [12, 18]}
    net_metering: &net {non_bypassable: 0.02, surplus_rate: 0.02}
  home:
    energy:
      - {rate: 0.45, months: *summer, days: weekdays, hours: [14, 20]}
      - {rate: 0.34, days: weekdays, hours: [14, 20]}
      - {rate: 0.27, hours: [8, 22]}
      - {rate: 0.13}
    net_metering: *net

technologies:
  # At 0.1 kW per m², each roof_m2 below holds the paper's most PV for that building.
  pv: {type: pv, tilt: 20, kw_per_m2: 0.1, cost_per_kw: 2000, om_per_kwh: 0.001, lifetime: 10}
  battery: &battery
    {type: battery, c_rate: 0.25, min_soc: 0.1, max_soc: 0.95, charge_efficiency: 0.9, discharge_efficiency: 0.9, self_discharge: 0.0001,
     cost_per_kwh: 600, om_per_kwh: 0.002, lifetime: 10}
  solar-battery: {<<: *battery, charge_from: renewables}

grid: {node: feeder}

nodes:
  feeder: {}
  b1:
    <<: &industry {power_factor: 0.8, tariff: business, critical: 1, candidates: &offer [pv, battery, solar-battery]}
    roof_m2: 12960
    loads: {electricity: {building: supermarket, annual_kwh: 2743640}}
  b2: {<<: *industry, roof_m2: 2210, loads: {electricity: {building: supermarket, annual_kwh: 78338}}}
  b3: {<<: *industry, roof_m2: 180, loads: {electricity: {building: supermarket, annual_kwh: 327587}}}
  b4: {<<: *industry, roof_m2: 2100, loads: {electricity: {building: supermarket, annual_kwh: 57404}}}
  b5: {<<: *industry, roof_m2: 2270, loads: {electricity: {building: hospital, annual_kwh: 840106}}}
  b6: {<<: *industry, roof_m2: 4890, loads: {electricity: {building: hospital, annual_kwh: 6550187}}}
  b7: {<<: *industry, roof_m2: 580, loads: {electricity: {building: supermarket, annual_kwh: 8066}}}
  b8: {<<: *industry, roof_m2: 1980, loads: {electricity: {building: supermarket, annual_kwh: 99994}}}
  b9: {<<: *industry, roof_m2: 2510, loads: {electricity: {building: supermarket, annual_kwh: 68847}}}
  b10:
    <<: &homes {power_factor: 0.9, tariff: home, critical: 0, candidates: *offer}
    roof_m2: 5730
    loads: {electricity: {building: apartment, annual_kwh: 350279}}
  b11: {<<: *homes, roof_m2: 15520, loads: {electricity: {building: apartment, annual_kwh: 1585376}}}
  b12: {<<: *homes, roof_m2: 6470, loads: {electricity: {building: apartment, annual_kwh: 423972}}}
  b13: {<<: *homes, roof_m2: 3060, loads: {electricity: {building: apartment, annual_kwh: 259589}}}
  b14: {<<: *homes, roof_m2: 10110, loads: {electricity: {building: apartment, annual_kwh: 676063}}}
  b15: {<<: *homes, roof_m2: 90, loads: {electricity: {building: apartment, annual_kwh: 24338}}}
  b16: {<<: *homes, roof_m2: 8010, loads: {electricity: {building: apartment, annual_kwh: 655735}}}
  b17: {<<: *homes, roof_m2: 6130, loads: {electricity: {building: apartment, annual_kwh: 449899}}}
  b18: {<<: *homes, roof_m2: 580, loads: {electricity: {building: apartment, annual_kwh: 48347}}}
  b19: {<<: *homes, roof_m2: 4460, loads: {electricity: {building: apartment, annual_kwh: 374790}}}
  b20:
    <<: &shop {power_factor: 0.85, tariff: business, critical: 0, candidates: *offer}
    roof_m2: 1490
    loads: {electricity: {building: office, annual_kwh: 98388}}
  b21: {<<: *shop, roof_m2: 370, loads: {electricity: {building: office, annual_kwh: 35067}}}
  b22: {<<: *shop, roof_m2: 150, loads: {electricity: {building: office, annual_kwh: 12180}}}
  b23: {<<: *shop, roof_m2: 450, loads: {electricity: {building: office, annual_kwh: 56530}}}
  b24: {<<: *shop, roof_m2: 500, loads: {electricity: {building: office, annual_kwh: 36350}}}
  b25: {<<: *shop, roof_m2: 1110, loads: {electricity: {building: office, annual_kwh: 109745}}}
  b26: {<<: *shop, roof_m2: 410, loads: {electricity: {building: office, annual_kwh: 47181}}}
  b27: {<<: *shop, roof_m2: 1420, loads: {electricity: {building: office, annual_kwh: 120429}}}
  b28: {<<: *shop, roof_m2: 3410, loads: {electricity: {building: office, annual_kwh: 143182}}}
  b29: {<<: *shop, roof_m2: 14360, loads: {electricity: {building: primary-school, annual_kwh: 1655836}}, critical: 1}
  b30: {<<: *shop, roof_m2: 150, loads: {electricity: {building: office, annual_kwh: 12288}}}
  b31: {<<: *shop, roof_m2: 620, loads: {electricity: {building: office, annual_kwh: 38001}}}

network:
  model: transport
  transformers:
    - {name: T37, from: feeder, to: b1, kva: 1250}
    - {name: T40, from: feeder, to: b2, kva: 37.5}
    - {name: T28a, from: feeder, to: b3, kva: 150}
    - {name: T44, from: feeder, to: b4, kva: 25}
    - {name: T39, from: feeder, to: b5, kva: 250}
    - {name: T41, from: feeder, to: b6, kva: 1500}
    - {name: T42, from: feeder, to: b7, kva: 25}
    - {name: T28b, from: feeder, to: b8, kva: 37.5}
    - {name: T43, from: feeder, to: b9, kva: 37.5}
    - {name: T2, from: feeder, to: b10, kva: 100}
    - {name: T54, from: feeder, to: b11, kva: 500}
    - {name: T4, from: feeder, to: b12, kva: 150}
    - {name: T6, from: feeder, to: b13, kva: 75}
    - {name: T30, from: feeder, to: b14, kva: 200}
    - {name: T18, from: feeder, to: b15, kva: 25}
    - {name: T22, from: feeder, to: b16, kva: 200}
    - {name: T8, from: feeder, to: b17, kva: 150}
    - {name: T31, from: feeder, to: b18, kva: 25}
    - {name: T16, from: feeder, to: b19, kva: 100}
    - {name: T29, from: feeder, to: b20, kva: 37.5}
    - {name: T34, from: feeder, to: b21, kva: 37.5}
    - {name: T27, from: feeder, to: b22, kva: 25}
    - {name: T35, from: feeder, to: b23, kva: 75}
    - {name: T14, from: feeder, to: b24, kva: 37.5}
    - {name: T38, from: feeder, to: b25, kva: 100}
    - {name: T10, from: feeder, to: b26, kva: 50}
    - {name: T33, from: feeder, to: b27, kva: 100}
    - {name: T12, from: feeder, to: b28, kva: 150}
    - {name: T36, from: feeder, to: b29, kva: 1000}
    - {name: T26, from: feeder, to: b30, kva: 25}
    - {name: T11, from: feeder, to: b31, kva: 25}

goals: {zero_net_energy: true}

# The paper's six. The case as it stands is the fourth. A dense panel lifts the roofs' limit.
scenarios:
  any-roof-unrated: {set: {technologies.pv.kw_per_m2: 1000, network.ratings: ignored}}
  any-roof: {set: {technologies.pv.kw_per_m2: 1000}}
  roofs-unrated: {set: {network.ratings: ignored}}
  roofs: {}
  # Each day must stand alone, and the roofs cannot carry the darkest ones, so critical load has a price.
  # With nothing to export to, a solar battery is only a worse battery, and is not offered.
  island:
    set: &island {
      nodes.b1.lost_load_per_kwh: &price {electricity: 5}, nodes.b2.lost_load_per_kwh: *price, nodes.b3.lost_load_per_kwh: *price, nodes.b4.lost_load_per_kwh: *price,
      nodes.b5.lost_load_per_kwh: *price, nodes.b6.lost_load_per_kwh: *price, nodes.b7.lost_load_per_kwh: *price, nodes.b8.lost_load_per_kwh: *price,
      nodes.b9.lost_load_per_kwh: *price, nodes.b29.lost_load_per_kwh: *price,
      nodes.b1.candidates: &plain [pv, battery], nodes.b2.candidates: *plain, nodes.b3.candidates: *plain, nodes.b4.candidates: *plain, nodes.b5.candidates: *plain,
      nodes.b6.candidates: *plain, nodes.b7.candidates: *plain, nodes.b8.candidates: *plain, nodes.b9.candidates: *plain, nodes.b10.candidates: *plain,
      nodes.b11.candidates: *plain, nodes.b12.candidates: *plain, nodes.b13.candidates: *plain, nodes.b14.candidates: *plain, nodes.b15.candidates: *plain,
      nodes.b16.candidates: *plain, nodes.b17.candidates: *plain, nodes.b18.candidates: *plain, nodes.b19.candidates: *plain, nodes.b20.candidates: *plain,
      nodes.b21.candidates: *plain, nodes.b22.candidates: *plain, nodes.b23.candidates: *plain, nodes.b24.candidates: *plain, nodes.b25.candidates: *plain,
      nodes.b26.candidates: *plain, nodes.b27.candidates: *plain, nodes.b28.candidates: *plain, nodes.b29.candidates: *plain, nodes.b30.candidates: *plain,
      nodes.b31.candidates: *plain,
      goals: {island_all_year: true}}
  island-unrated: {set: {<<: *island, network.ratings: ignored}}

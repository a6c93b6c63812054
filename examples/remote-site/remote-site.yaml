# A village without a grid, on four diesels. The load and the weather are synthetic, and the prices are assumed.
format: 1
name: Remote site
time: {start: 2017-01-01}
weather: {latitude: 55, winter_c: -8, summer_c: 14, wind_m_per_s: 5.5}
finance: {discount_rate: 0.06}

fuels:
  diesel: {price: 0.13, co2_kg_per_kwh: 0.267}

technologies:
  diesel-large: &diesel {type: generator, fuel: diesel, efficiency: 0.37, unit_kw: 400, min_load: 0.3, start_cost: 15, om_per_kwh: 0.02}
  diesel-small: {<<: *diesel, efficiency: 0.35, unit_kw: 200, start_cost: 8}
  wind: {type: wind, unit_kw: 100, hub_height_m: 37, losses: 0.1, cost_per_kw: 5500, om_per_kw_year: 100}
  pv: {type: pv, tilt: 45, cost_per_kw: 2400, om_per_kw_year: 25, lifetime: 25}
  battery: {type: battery, charge_efficiency: 0.95, discharge_efficiency: 0.95, min_soc: 0.1, c_rate: 0.5, cost_per_kwh: 650, lifetime: 15}

nodes:
  village:
    loads:
      electricity: {sum: [{building: apartment, annual_kwh: 2400000}, {building: primary-school, annual_kwh: 500000}, {building: supermarket, annual_kwh: 900000}]}
    existing:
      diesel-large: {units: 2, initially_on: true}
      diesel-small: {units: 2}
    candidates: [wind, pv, battery]

goals:
  reserve: {load: 0.1, pv: 0.25, wind: 0.5}

# One building: a small hotel that has a gas boiler and a chiller, and wonders what to add.
# Plan it with `meshwatt plan` and this file's name. `meshwatt check` says what was understood.
# Units are kW, kWh and hours. The profiles and prices are made up: replace them with your own.
format: 1
name: Harbour hotel
currency: USD

time:
  start: 2025-01-01
  # One day stands for the year here, since the profiles below are the same every day.
  # With a year of data, remove `hours`. Every hour of it is then planned.
  hours: 24

finance:
  discount_rate: 6%

fuels:
  gas: {price: 0.04, co2_kg_per_kwh: 0.181}     # per kWh of fuel

tariffs:
  business:
    energy:                                     # per kWh; the first rule that matches applies
      - {rate: 0.28, hours: [16, 21]}           # 16:00 up to 21:00
      - {rate: 0.12}
    demand:
      - {rate: 14}                              # per kW of each month's highest import
    fixed_per_month: 90
    export: 0.03                                # without this line, nothing may be exported

grid: {node: hotel, tariff: business, co2_kg_per_kwh: 0.4}

# The catalogue. Capital is paid on new equipment only, spread over its lifetime in years.
technologies:
  solar:
    type: pv
    cost_per_kw: 1300
    om_per_kw_year: 18
    lifetime: 25
    kw_per_m2: 0.18
    # A series is a number, 24 values by hour, 12 by month, or a CSV file with a row for each step.
    # The braces only mark these values as synthetic; your own can be a plain list, or `yield: pv.csv`.
    yield: {synthetic: true, sum: [[0, 0, 0, 0, 0, 0, 0.03, 0.13, 0.27, 0.41, 0.51, 0.57, 0.57, 0.51, 0.41, 0.27, 0.13, 0.03, 0, 0, 0, 0, 0, 0]]}
  battery:
    type: battery
    cost_per_kwh: 320
    cost_per_kw: 250
    lifetime: 12
    charge_efficiency: 0.95
    discharge_efficiency: 0.95
    min_soc: 0.1
  chp:                                          # an engine whose heat is used
    type: generator
    fuel: gas
    efficiency: 0.31
    heat_per_kwh: 1.6
    unit_kw: 50                                 # bought in whole units
    cost_per_kw: 3600
    om_per_kwh: 0.025
    lifetime: 15
  heat-pump: {type: heat-pump, cop: 3.2, cost_fixed: 15000, cost_per_kw: 700, lifetime: 18}
  boiler: {type: boiler, fuel: gas, efficiency: 0.85}
  chiller: {type: electric-chiller, cop: 4}

nodes:
  hotel:
    loads:                                      # kW in each hour from midnight
      electricity: {synthetic: true, sum: [[90, 85, 80, 80, 85, 100, 140, 175, 170, 150, 140, 140, 145, 140, 140, 150, 175, 215, 245, 250, 230, 190, 145, 110]]}
      heat: {synthetic: true, sum: [[70, 65, 65, 70, 100, 170, 240, 260, 210, 140, 100, 85, 80, 75, 75, 85, 110, 150, 185, 200, 190, 155, 115, 85]]}
      cooling: {synthetic: true, sum: [[20, 20, 20, 20, 20, 20, 25, 35, 50, 70, 90, 110, 125, 135, 140, 135, 120, 100, 80, 60, 45, 35, 25, 20]]}
    roof_m2: 1200
    existing: {boiler: 300, chiller: 160}       # kW of output
    candidates: [solar, battery, chp, heat-pump]

# The 33-bus feeder of Baran and Wu (1989) with the equipment of Shekari, Gholami and Aminifar (2019).
# README.md says which inputs are the paper's. The loads, the weather and the prices are synthetic.
format: 1
name: CHP on the 33-bus feeder
time: {start: 2017-03-15, hours: 24, zone: America/New_York}
weather: {latitude: 40.7, longitude: -74, winter_c: 1, summer_c: 25, wind_m_per_s: 5}

fuels:
  gas: {price: 0.08}
tariffs:
  market:
    energy: &price {synthetic: true, scale: 0.001, sum: [[28, 26, 25, 25, 26, 30, 38, 46, 52, 58, 66, 76, 88, 98, 108, 116, 120, 114, 104, 94, 78, 58, 42, 32]]}
    export: *price
grid: {node: '1', tariff: market, kva: 5000}
goals: {reserve_kw: 400}

technologies:
  chp:
    type: generator
    unit_kw: 2000
    kva_per_kw: 1
    region: [[2000, 0], [1600, 1200], [200, 700], [400, 0]]
    cost_per_running_hour: 15
    om_per_kwh: 0.045
    om_per_heat_kwh: 0.02
    start_cost: 10
    stop_cost: 10
  boiler: {type: boiler, fuel: gas, efficiency: 0.87}
  wind: {type: wind, hub_height_m: 50}
  battery: {type: battery, charge_efficiency: 0.85, discharge_efficiency: 0.85, min_soc: 0.1}
  tank-1: &tank {type: heat-storage, charge_efficiency: 0.9, discharge_efficiency: 0.9, min_soc: 0.05, max_soc: 0.97}
  tank-2: {<<: *tank, max_soc: 0.98}

nodes:
  '1':
    loads:
      heat: {sum: [3200, {building: hospital, annual_kwh: 12000000}]}
    lost_load_per_kwh: {heat: 2}
    existing: {boiler: 10000}
  '2': {loads: {electricity: {building: retail, annual_kwh: 450000}}, power_factor: 0.857, lost_load_per_kwh: &lost {electricity: 5}}
  '3': {loads: {electricity: {building: hotel, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost}
  '4': {loads: {electricity: {building: apartment, annual_kwh: 540000}}, power_factor: 0.832, lost_load_per_kwh: *lost}
  '5': {loads: {electricity: {building: office, annual_kwh: 270000}}, power_factor: 0.894, lost_load_per_kwh: *lost}
  '6': {loads: {electricity: {building: retail, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost, existing: {tank-1: {kwh: 1000, kw: 200, initial_soc: 0.3, final_soc: 0.35}}}
  '7': {loads: {electricity: {building: hotel, annual_kwh: 900000}}, power_factor: 0.894, lost_load_per_kwh: *lost, existing: {chp: &running {units: 1, initially_on: true}}}
  '8': {loads: {electricity: {building: apartment, annual_kwh: 900000}}, power_factor: 0.894, lost_load_per_kwh: *lost}
  '9': {loads: {electricity: {building: office, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost}
  '10': {loads: {electricity: {building: retail, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost}
  '11': {loads: {electricity: {building: hotel, annual_kwh: 202500}}, power_factor: 0.832, lost_load_per_kwh: *lost}
  '12': {loads: {electricity: {building: apartment, annual_kwh: 270000}}, power_factor: 0.864, lost_load_per_kwh: *lost, existing: {battery: {kwh: 1500, kw: 300, initial_soc: 0.25, final_soc: 0.3}}}
  '13': {loads: {electricity: {building: office, annual_kwh: 270000}}, power_factor: 0.864, lost_load_per_kwh: *lost}
  '14': {loads: {electricity: {building: retail, annual_kwh: 540000}}, power_factor: 0.832, lost_load_per_kwh: *lost, existing: {wind: 400}}
  '15': {loads: {electricity: {building: hotel, annual_kwh: 270000}}, power_factor: 0.986, lost_load_per_kwh: *lost}
  '16': {loads: {electricity: {building: apartment, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost, existing: {wind: 400}}
  '17': {loads: {electricity: {building: office, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost}
  '18': {loads: {electricity: {building: retail, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost}
  '19': {loads: {electricity: {building: hotel, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost}
  '20': {loads: {electricity: {building: apartment, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost, existing: {chp: *running}}
  '21': {loads: {electricity: {building: office, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost, existing: {tank-2: {kwh: 1000, kw: 200, initial_soc: 0.25, final_soc: 0.3}}}
  '22': {loads: {electricity: {building: retail, annual_kwh: 405000}}, power_factor: 0.914, lost_load_per_kwh: *lost}
  '23': {loads: {electricity: {building: hotel, annual_kwh: 405000}}, power_factor: 0.874, lost_load_per_kwh: *lost}
  '24':
    # The flexible load is here. It takes the carrier under which its scale is 1.
    loads:
      either: &flexible {synthetic: true, scale: 1, sum: [[500, 450, 450, 450, 500, 600, 800, 1000, 1100, 1100, 1000, 1000, 1100, 1200, 1200, 1100, 1100, 1200, 1300, 1200, 1000, 800, 700, 600]]}
      heat: {<<: *flexible, scale: 0}
      electricity: {sum: [{<<: *flexible, scale: 0}, {building: hospital, annual_kwh: 1890000}]}
    lost_load_per_kwh: *lost
  '25': {loads: {electricity: {building: hospital, annual_kwh: 1890000}}, power_factor: 0.903, lost_load_per_kwh: *lost, existing: {chp: *running}}
  '26': {loads: {electricity: {building: retail, annual_kwh: 270000}}, power_factor: 0.923, lost_load_per_kwh: *lost, existing: {battery: {kwh: 1000, kw: 200, initial_soc: 0.3, final_soc: 0.35}}}
  '27': {loads: {electricity: {building: hotel, annual_kwh: 270000}}, power_factor: 0.923, lost_load_per_kwh: *lost}
  '28': {loads: {electricity: {building: apartment, annual_kwh: 270000}}, power_factor: 0.949, lost_load_per_kwh: *lost}
  '29': {loads: {electricity: {building: office, annual_kwh: 540000}}, power_factor: 0.864, lost_load_per_kwh: *lost, existing: {tank-1: {kwh: 1000, kw: 200, initial_soc: 0.4, final_soc: 0.4}}}
  '30': {loads: {electricity: {building: retail, annual_kwh: 900000}}, power_factor: 0.316, lost_load_per_kwh: *lost, existing: {chp: *running}}
  '31': {loads: {electricity: {building: hotel, annual_kwh: 675000}}, power_factor: 0.906, lost_load_per_kwh: *lost, existing: {wind: 400}}
  '32': {loads: {electricity: {building: apartment, annual_kwh: 945000}}, power_factor: 0.903, lost_load_per_kwh: *lost}
  '33': {loads: {electricity: {building: office, annual_kwh: 270000}}, power_factor: 0.832, lost_load_per_kwh: *lost}

network:
  kv: 12.66
  voltage: [0.95, 1.05]
  heat: shared
  lines:
    - {from: '1', to: '2', r_ohm: 0.0922, x_ohm: 0.0470, kva: 5000}
    - {from: '2', to: '3', r_ohm: 0.4930, x_ohm: 0.2511, kva: 5000}
    - {from: '3', to: '4', r_ohm: 0.3660, x_ohm: 0.1864, kva: 5000}
    - {from: '4', to: '5', r_ohm: 0.3811, x_ohm: 0.1941, kva: 5000}
    - {from: '5', to: '6', r_ohm: 0.8190, x_ohm: 0.7070, kva: 5000}
    - {from: '6', to: '7', r_ohm: 0.1872, x_ohm: 0.6188, kva: 3000}
    - {from: '7', to: '8', r_ohm: 0.7114, x_ohm: 0.2351, kva: 3000}
    - {from: '8', to: '9', r_ohm: 1.0300, x_ohm: 0.7400, kva: 3000}
    - {from: '9', to: '10', r_ohm: 1.0440, x_ohm: 0.7400, kva: 3000}
    - {from: '10', to: '11', r_ohm: 0.1966, x_ohm: 0.0650, kva: 3000}
    - {from: '11', to: '12', r_ohm: 0.3744, x_ohm: 0.1238, kva: 3000}
    - {from: '12', to: '13', r_ohm: 1.4680, x_ohm: 1.1550, kva: 3000}
    - {from: '13', to: '14', r_ohm: 0.5416, x_ohm: 0.7129, kva: 3000}
    - {from: '14', to: '15', r_ohm: 0.5910, x_ohm: 0.5260, kva: 3000}
    - {from: '15', to: '16', r_ohm: 0.7463, x_ohm: 0.5450, kva: 3000}
    - {from: '16', to: '17', r_ohm: 1.2890, x_ohm: 1.7210, kva: 3000}
    - {from: '17', to: '18', r_ohm: 0.7320, x_ohm: 0.5740, kva: 3000}
    - {from: '2', to: '19', r_ohm: 0.1640, x_ohm: 0.1565, kva: 3000}
    - {from: '19', to: '20', r_ohm: 1.5042, x_ohm: 1.3554, kva: 3000}
    - {from: '20', to: '21', r_ohm: 0.4095, x_ohm: 0.4784, kva: 3000}
    - {from: '21', to: '22', r_ohm: 0.7089, x_ohm: 0.9373, kva: 3000}
    - {from: '3', to: '23', r_ohm: 0.4512, x_ohm: 0.3083, kva: 3000}
    - {from: '23', to: '24', r_ohm: 0.8980, x_ohm: 0.7091, kva: 3000}
    - {from: '24', to: '25', r_ohm: 0.8960, x_ohm: 0.7011, kva: 3000}
    - {from: '6', to: '26', r_ohm: 0.2030, x_ohm: 0.1034, kva: 3000}
    - {from: '26', to: '27', r_ohm: 0.2842, x_ohm: 0.1447, kva: 3000}
    - {from: '27', to: '28', r_ohm: 1.0590, x_ohm: 0.9337, kva: 3000}
    - {from: '28', to: '29', r_ohm: 0.8042, x_ohm: 0.7006, kva: 3000}
    - {from: '29', to: '30', r_ohm: 0.5075, x_ohm: 0.2585, kva: 3000}
    - {from: '30', to: '31', r_ohm: 0.9744, x_ohm: 0.9630, kva: 3000}
    - {from: '31', to: '32', r_ohm: 0.3105, x_ohm: 0.3619, kva: 3000}
    - {from: '32', to: '33', r_ohm: 0.3410, x_ohm: 0.5302, kva: 3000}

# What the flexible load at bus 24 takes.
scenarios:
  electricity: {set: {nodes.24.loads.either.scale: 0, nodes.24.loads.electricity.sum.0.scale: 1}}
  heat: {set: {nodes.24.loads.either.scale: 0, nodes.24.loads.heat.scale: 1}}
  either: {}

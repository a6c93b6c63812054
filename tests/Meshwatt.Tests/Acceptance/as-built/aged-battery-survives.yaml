# An outage of 4 hours takes 400 kWh. The battery loses 10% a year, so in the third and last it holds 81% of its size: 400 / 0.81 kWh.
# Sized on the mean of the three years, 90.33%, it would have 442.8 kWh, and last 3.6 hours in the third.
# run: plan
# expect: sizes.clinic.battery.kwh = 493.827
# expect: survival.min_hours = 4
# A life of two years ends at 90%.
# run: plan --set technologies.battery.lifetime=2
# expect: sizes.clinic.battery.kwh = 444.444
# An existing 450 kWh are 364.5 by then.
# run: reliability --set nodes.clinic.existing.battery.kwh=450
# expect: survival.min_hours = 3
format: 1
time: {hours: 24}
finance: {years: 3, discount_rate: 0}
tariffs:
  flat: {energy: 0.1}
grid: {tariff: flat}
technologies:
  battery: {type: battery, c_rate: 1, charge_efficiency: 1, discharge_efficiency: 1, cost_per_kwh: 300, lifetime: 3, degradation: 10%}
nodes:
  clinic: {loads: {electricity: 100}, candidates: [battery]}
goals: {island_hours: 4}

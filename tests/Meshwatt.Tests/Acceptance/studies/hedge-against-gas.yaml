# The baths take 613,200 kWh a year: 15,330, 30,660 or 61,320 from the boiler. A kW of pump costs 150, and running all year saves 0, 175.2 or 613.2; above 40 kW, half that.
# The expected saving, 113.88, buys none. Half the weight on the dearest 20% makes the weights 0.3, 0.4 and 0.3, and the saving 254.04, which buys 40 kW.
# The futures then cost 21,330, 29,652 and 42,792. With all the weight on the dearest 10% it buys 100 kW: 15,000 + 18,396.
# run: plan --across-scenarios --gap 0.000001
# expect: cost.total = 24528
# expect: futures.2.regret = 27924
# run: plan --across-scenarios --risk-weight 0.5 --risk-tail 0.2 --gap 0.000001
# expect: sizes.baths.pump.kw = 40
# expect: cost.total = 25972.8
# expect: risk.cvar = 36222
# expect: risk.bound = 31097.4
# run: plan --across-scenarios --risk-weight 1 --gap 0.000001
# expect: risk.objective = 33396
format: 1
time: {hours: 48}
finance: {discount_rate: 0}
fuels: {gas: {price: 0.04, co2_kg_per_kwh: 0.2}}
tariffs:
  t: {energy: 0.12}
grid: {tariff: t, co2_kg_per_kwh: 0.2}
technologies:
  boiler: {type: boiler, fuel: gas, efficiency: 0.8}
  pump: {type: heat-pump, cop: 4, cost_per_kw: 1500, lifetime: 10}
nodes:
  baths:
    loads: {heat: [40, 40, 40, 40, 40, 40, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 40, 40, 40, 40, 40, 40]}
    existing: {boiler: 100}
    candidates: [pump]
scenarios:
  cheap: {weight: 6, set: {fuels.gas.price: 0.02}}
  today: {weight: 3}
  dear: {weight: 1, set: {fuels.gas.price: 0.08}}

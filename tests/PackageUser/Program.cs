using Meshwatt;

// A kW of PV costs 1,000/20 = 50 a year, and saves 0.5 × 8,760 × 0.1 = 438. So it grows until it meets the load: 200 kW, for 10,000 a year.
var site = Case.Parse(
    """
    format: 1
    time: {hours: 24}
    finance: {discount_rate: 0}
    tariffs: {flat: {energy: 0.1}}
    grid: {tariff: flat}
    technologies: {pv: {type: pv, yield: 0.5, cost_per_kw: 1000}}
    nodes: {shop: {loads: {electricity: 100}, candidates: [pv]}}
    """
);
var plan = Planner.Plan(site, new PlanOptions { Gap = 1e-6 });
Console.WriteLine($"{plan.Size("shop", "pv").Kw:F1} kW of PV, at {plan.TotalCost:F0} a year");
return plan.Audit.Passed && Math.Abs(plan.Size("shop", "pv").Kw - 200) < 0.01 && Math.Abs(plan.TotalCost - 10_000) < 0.1 ? 0 : 1;

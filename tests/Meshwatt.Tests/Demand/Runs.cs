using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Tests.Demand;

/// <summary>Schedules small cases exactly, over their horizon as it is.</summary>
internal static class Runs
{
    /// <summary>A price of 0.1 until noon, and of 0.3 after.</summary>
    public const string DearAfternoon = "tariffs: {t: {energy: [{rate: 0.3, hours: [12, 24]}, {rate: 0.1}]}}\ngrid: {tariff: t}\n";

    /// <summary>Cooling at a quarter of the price of electricity, and heat at 0.05.</summary>
    public const string Plant =
        "fuels: {gas: {price: 0.05}}\ntechnologies: {chiller: {type: electric-chiller, cop: 4}, boiler: {type: boiler, fuel: gas, efficiency: 1}}\n";

    public static Site Read(string yaml, params string[] overrides) =>
        CaseReader.Parse("format: 1\n" + yaml, "case.yaml", Places.Root, overrides);

    public static DispatchResult Horizon(string yaml, SolveMethod method = SolveMethod.Whole, params string[] overrides)
    {
        var site = Read(yaml, overrides);
        return Over(site, Schedule.Horizon(site.Timeline), method);
    }

    /// <summary>Schedules, and insists on the audit.</summary>
    public static DispatchResult Over(
        Site site,
        Schedule schedule,
        SolveMethod method = SolveMethod.Whole,
        BoundaryConditions? boundary = null
    )
    {
        var solved = new Solver(
            new()
            {
                Gap = 1e-7,
                Method = method,
                Threads = 1,
            },
            null,
            TestContext.Current.CancellationToken
        ).Solve("test", site, schedule, 1, new() { Boundary = boundary ?? BoundaryConditions.None });
        Assert.True(solved.Readout is not null, $"The search ended as {solved.Outcome.Termination}.");
        var run = solved.Readout;
        var result = new DispatchResult(
            site,
            new(true, null, null, "whole", StopReason.GapReached),
            run.Cost,
            run.Energy,
            Supplies.Of(site, run.Sizes, run.Dispatch),
            run.Dispatch,
            new() { Findings = [] }
        )
        {
            Sizes = run.Sizes,
            Co2Kg = run.Co2Kg,
            Demand = Meshwatt.Studies.Demand.DemandSummary.Of(site, run.Dispatch),
        };
        Assert.Empty(Audit.Run(result).Findings);
        return result;
    }

    public static double[] Temperatures(this DispatchResult result, string zone = "z") =>
        result.Operation!.OfLoad("a", DemandTraces.Zone(zone), DemandTraces.Temperature);

    /// <summary>What the audit finds once a part of the load at node a has been changed.</summary>
    public static string Tampered(this DispatchResult result, string part, string quantity, string carrier, Action<double[]> change)
    {
        var (traces, key) = (result.Operation!.Traces.ToDictionary(), new TraceKey(Element.Load, "a", part, quantity, carrier));
        change(traces[key] = [.. result.Operation.OrZeros(key)]);
        return string.Join('\n', Audit.Run(result with { Operation = result.Operation with { Traces = traces } }).Findings);
    }
}

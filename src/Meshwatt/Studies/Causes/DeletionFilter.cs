using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Causes;

/// <summary>Finds which of a case's own rules keep some steps from being run, by relaxing each and solving again.</summary>
/// <param name="site">The case.</param>
/// <param name="schedule">The steps that fail.</param>
/// <param name="settings">A model that minimises the load which is dropped.</param>
/// <param name="solver">Solves it.</param>
/// <param name="dropped">What must be dropped as the case is; +∞ where even that does not help.</param>
internal sealed class DeletionFilter(Site site, Schedule schedule, ModelSettings settings, Solver solver, double dropped)
{
    private const double TimeShare = 0.25;
    private const double Gap = 0.2;

    /// <summary>For one period, whose stores may end with any charge.</summary>
    public static DeletionFilter In(Period period, Solver solver, double dropped)
    {
        var boundary = period.IsFirst ? period.Boundary : new() { InitialDemand = period.Boundary.InitialDemand };
        var settings = ModelSettings.LeastShortfall(boundary with { IsEndFree = true }) with { Commitment = new() { StartsFree = true } };
        return new(period.Site, period.Schedule, settings, solver, dropped);
    }

    /// <summary>Each that is enough to relax by itself; else a set that must be relaxed together; else none.</summary>
    public List<string> Causes()
    {
        List<RelaxableLimit> limits = [.. RelaxableLimit.Of(site)];
        List<string> alone = [.. limits.Select(limit => Without([limit]) is { } run ? Words(limit, run) : null).OfType<string>()];
        if (alone.Count > 0 || limits.Count < 2 || Without(limits) is not { } last)
        {
            return alone;
        }

        foreach (var limit in limits.ToList())
        {
            if (Without(limits.Where(other => other != limit)) is { } run)
            {
                limits.Remove(limit);
                last = run;
            }
        }

        return limits.ConvertAll(limit => Words(limit, last));
    }

    /// <summary>The branch that the exact flow overloads, if that is in the way. A solution keeps clear of such a rating.</summary>
    public List<string> Overloads()
    {
        var ratings = new RelaxableLimit("the ratings", all => all with { Network = all.Network with { Ratings = Ratings.Ignored } });
        if (!Modeling.Networks.ElectricFlow.IsAc(site) || Without([ratings]) is not { } run)
        {
            return [];
        }

        var branches = new AcCheck(run.AsBuilt(site)).Report(run.Sizes, run.Dispatch).Branches;
        return branches.Where(branch => branch.MaxLoading > 1).MaxBy(branch => branch.MaxLoading) is { } worst
            ? [$"the rating of {worst.Name}"]
            : ["the ratings of the lines and transformers"];
    }

    /// <summary>How the steps run without some rules; null where that does not help much.</summary>
    private Readout? Without(IEnumerable<RelaxableLimit> relaxed)
    {
        if (solver.Budget.IsSpent)
        {
            return null;
        }

        var solved = solver.Solve(
            "why there is no plan",
            relaxed.Aggregate(site, (rest, limit) => limit.Relax(rest)),
            schedule,
            TimeShare,
            settings,
            Gap
        );
        return solved.Outcome.Best?.Cost < dropped / 2 ? solved.Readout : null;
    }

    private string Words(RelaxableLimit limit, Readout run)
    {
        if (limit != RelaxableLimit.Band)
        {
            return limit.Words;
        }

        var (band, buses) = (site.Network.Voltage, new AcCheck(run.AsBuilt(site)).Report(run.Sizes, run.Dispatch).Buses);
        var words = Invariant($"the voltage band of {band.Min:G6} to {band.Max:G6} pu");
        double Outside(BusExtremes bus) => Math.Max(bus.MaxVoltage - band.Max, band.Min - bus.MinVoltage);
        return buses.Where(bus => Outside(bus) > 0).MaxBy(Outside) is not { } worst ? words
            : worst.MaxVoltage - band.Max > band.Min - worst.MinVoltage
                ? Invariant($"{words}, with over-voltage at {worst.Name} (about {worst.MaxVoltage:F3} pu at {worst.MaxAt})")
            : Invariant($"{words}, with under-voltage at {worst.Name} (about {worst.MinVoltage:F3} pu at {worst.MinAt})");
    }
}

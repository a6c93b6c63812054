using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>
/// The year in which degradation leaves each machine weakest.
/// Costs are those of the mean year, but loads must be served in this one too.
/// </summary>
internal static class WeakestYear
{
    /// <summary>Any dispatch shows that a design can run.</summary>
    private const double AnyGap = 0.9;

    /// <summary>Whether a design is chosen for its cost, and the year's loads may depend on equipment that ages.</summary>
    public static bool Matters(OperatingYear year)
    {
        var site = year.Site;
        if (site.Finance is not { Years: not null, IsAtWeakest: false } || !year.Settings.Objective.CountsCosts)
        {
            return false;
        }

        var gridServesAll =
            site.IsPooled(Carrier.Electricity)
            && !site.Goals.HoldsReserve
            && site.Grid.Any(grid => grid is { Available.Min: > 0, ImportLimitKw: null, Kva: null });
        return site.Technologies.Values.Any(technology => technology.Degradation > 0 && !(gridServesAll && GivesOnlyPower(technology)));
    }

    public static StudyYears Of(StudyYears years) => years.With(year => year.On(Of(year.Site)));

    /// <summary>Without the goals that are asked of the mean year only. A budget holds whichever year the design is made for.</summary>
    public static Site LoadsAlone(Site site) => site with { Goals = site.Goals.ReserveAlone() with { MaxCapital = site.Goals.MaxCapital } };

    /// <summary>Whether a design for the mean year is found unable to serve the loads in the weakest, in any year of a study.</summary>
    public static bool FallsShort(Solver solver, StudyYears years, SolvedPlan design, Budget budget)
    {
        var ageing = design.Years.Where((_, i) => Matters(years.All[i])).ToList();
        return ageing.Exists(year => FallsShort(solver, year, solver.ShareOf(budget) / (1 + ageing.Count)));
    }

    private static Site Of(Site site) => site with { Finance = site.Finance with { IsAtWeakest = true } };

    private static bool FallsShort(Solver solver, SolvedYear year, double share)
    {
        var (design, aged) = (year.Readout, LoadsAlone(Of(year.Site)));
        var settings = new ModelSettings
        {
            FixedSizes = design.Sizes,
            Omitted = Omissions.Interruptions,
            Commitment = UnitCommitment.IsNeeded(aged) ? new() { IsRelaxed = true } : null,
        };
        var run = solver.Solve("the weakest year", design.AsBuilt(aged), design.Dispatch.Schedule, share, settings, AnyGap);
        return run.Outcome is { Best: null, Termination: not Termination.Stopped };
    }

    private static bool GivesOnlyPower(Technology technology) => technology.Ports.All(port => port.Carrier == Carrier.Electricity);
}

using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Makes a design of ageing equipment serve its loads in every year. The best design for the mean year gives the bound, and is the plan if it
/// also runs with each machine at its weakest. Otherwise the design is made for the weakest year, and priced in the mean one.
/// </summary>
internal sealed class WeakestYear(
    Solver solver,
    string stage,
    Site site,
    Schedule schedule,
    ModelSettings settings,
    double gap,
    double share
)
{
    /// <summary>The share of a search's time that the mean year may take.</summary>
    public const double MeanShare = 0.7;

    /// <summary>Any dispatch shows that a design can run.</summary>
    private const double AnyGap = 0.9;

    private readonly Budget budget = solver.Budget.Part(share);
    private readonly Site aged = Of(site);

    /// <summary>Whether a design is to be chosen, and its loads may depend on equipment that ages.</summary>
    public static bool Matters(Site site, ModelSettings settings)
    {
        if (
            site.Finance is not { Years: not null, IsAtWeakest: false }
            || settings.Omits(Omissions.WeakestYear)
            || settings is not { FixedSizes: null, Commitment: null, Penalties: (null, null), Objective.CountsCosts: true }
        )
        {
            return false;
        }

        var gridServesAll =
            site.IsPooled(Carrier.Electricity)
            && site.Goals is { Reserve: null, ReserveKw: null }
            && site.Grid.Any(grid => grid is { Available.Min: > 0, ImportLimitKw: null, Kva: null });
        return site.Technologies.Values.Any(technology => technology.Degradation > 0 && !(gridServesAll && GivesOnlyPower(technology)));
    }

    public static Site Of(Site site) => site with { Finance = site.Finance with { IsAtWeakest = true } };

    /// <summary>Whether a design for the mean year is found unable to serve the loads in the weakest, within a share of the remaining time.</summary>
    public static bool FallsShort(Solver solver, Site site, Readout design, double share)
    {
        var fixedDesign = new ModelSettings
        {
            FixedSizes = design.Sizes,
            Omitted = Omissions.Interruptions,
            Commitment = Dispatching.UnitCommitment.IsNeeded(site) ? new() { IsRelaxed = true } : null,
        };
        var tried = solver.Solve(
            "the weakest year",
            design.AsBuilt(LoadsAlone(Of(site))),
            design.Dispatch.Schedule,
            share,
            fixedDesign,
            AnyGap
        );
        return tried.Outcome is { Best: null, Termination: not Termination.Stopped };
    }

    /// <summary>A search of several sites in their weakest year asks more than the case does, so it proves nothing of the case.</summary>
    public static Outcome Unproved(Outcome weakest, Outcome mean) =>
        weakest with
        {
            Bound = mean.Bound,
            Termination = weakest.Termination == Termination.Stopped ? Termination.Stopped : Termination.Exhausted,
        };

    public Solved Solve()
    {
        var mean = Run(stage, site, settings with { Omitted = settings.Omitted | Omissions.WeakestYear }, MeanShare, gap);
        if (mean.Readout is not { } design || !FallsShort(solver, site, design, 0.5 * solver.ShareOf(budget)))
        {
            return mean;
        }

        // Goals are asked of the mean year only, but a design that keeps them in the weakest is likelier to keep them there.
        var asked = settings with { WarmStart = new(design.Sizes) };
        var sized = Run($"{stage}, for the weakest year", aged, asked, 0.7, gap);
        if (sized.Outcome is { Best: null, Termination: not Termination.Stopped })
        {
            sized = Run($"{stage}, for the weakest year's loads", LoadsAlone(aged), asked, 0.7, gap);
        }

        if (sized.Readout is not { } larger)
        {
            return sized with { Outcome = sized.Outcome with { Bound = mean.Outcome.Bound } };
        }

        var run = Run($"{stage}, in the mean year", larger.AsBuilt(site), settings with { FixedSizes = larger.Sizes }, 1, gap / 2);
        return run.Under(mean.Outcome.Bound, gap, budget);
    }

    private static bool GivesOnlyPower(Technology technology) => technology.Ports.All(port => port.Carrier == Carrier.Electricity);

    private static Site LoadsAlone(Site site) => site with { Goals = site.Goals.ReserveAlone() };

    /// <summary>Solves with a part of the time that is left to this search.</summary>
    private Solved Run(string name, Site target, ModelSettings asked, double part, double within) =>
        solver.Solve(name, target, schedule, part * solver.ShareOf(budget), asked, within);
}

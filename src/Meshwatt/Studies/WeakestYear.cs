using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Technologies;

namespace Meshwatt.Studies;

/// <summary>
/// Makes a design of ageing equipment serve its loads in every year. The best design for the mean year gives the bound, and is the plan if it
/// also runs with each machine at its weakest. Otherwise the design is made for the weakest year, and priced in the mean one.
/// </summary>
internal sealed class WeakestYear(Solver solver, string stage, Site site, Schedule schedule, ModelSettings settings, double gap, double share)
{
    /// <summary>Any dispatch shows that a design can run.</summary>
    private const double AnyGap = 0.9;

    private readonly Budget budget = solver.Budget.Part(share);
    private readonly Site aged = site with { Finance = site.Finance with { IsAtWeakest = true } };

    /// <summary>Whether a design is to be chosen, and its loads may depend on equipment that ages.</summary>
    public static bool Matters(Site site, ModelSettings settings)
    {
        if (site.Finance is not { Years: not null, IsAtWeakest: false }
            || settings is not { IsMeanYearAlone: false, FixedSizes: null, Commitment: null, ShortfallPenalty: null, GoalPenalty: null, CountsCosts: true })
        {
            return false;
        }

        var gridServesAll = site.IsPooled(Carrier.Electricity) && site.Goals is { Reserve: null, ReserveKw: null }
            && site.Grid.Any(grid => grid is { Available.Min: > 0, ImportLimitKw: null, Kva: null });
        return site.Technologies.Values.Any(technology => technology.Degradation > 0 && !(gridServesAll && GivesOnlyPower(technology)));
    }

    /// <summary>Why the weakest year has no plan; null where the search failed in another.</summary>
    public static NoPlanException? Diagnose(Solved failed, Solver solver) =>
        failed.Model.Design is { Site.Finance.IsAtWeakest: true } design && Diagnosis.Infeasible(design.Site, design.Schedule, failed, solver) is { } cause
            ? new(cause.Reason, $"{cause.Message} That is with each machine as degradation leaves it in its weakest year.")
            : null;

    public Solved Solve()
    {
        var mean = Run(stage, site, settings with { IsMeanYearAlone = true }, 0.7, gap);
        if (mean.Readout is not { } design || !FallsShort(design))
        {
            return mean;
        }

        // Goals are asked of the mean year only, but a design that keeps them in the weakest is likelier to keep them there.
        var asked = settings with { StartSizes = design.Sizes, IsStartRough = false };
        var sized = Run($"{stage}, for the weakest year", aged, asked, 0.7, gap);
        if (sized.Outcome is { Best: null, Ending: not Ending.Stopped })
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

    private static bool GivesOnlyPower(Technology technology) =>
        technology is IElectricSource and not (Generator { HeatPerKwh: > 0 } or Generator { Region: not null });

    private static Site LoadsAlone(Site site) => site with { Goals = site.Goals.ReserveAlone() };

    private bool FallsShort(Readout design)
    {
        var fixedDesign = new ModelSettings
        {
            FixedSizes = design.Sizes,
            CountsInterruptions = false,
            Commitment = Dispatching.Committing.IsNeeded(site) ? new() { IsRelaxed = true } : null,
        };
        var tried = Run($"{stage}, tried in the weakest year", design.AsBuilt(LoadsAlone(aged)), fixedDesign, 0.5, AnyGap);
        return tried.Outcome is { Best: null, Ending: not Ending.Stopped };
    }

    /// <summary>Solves with a part of the time that is left to this search.</summary>
    private Solved Run(string name, Site target, ModelSettings asked, double part, double within) =>
        solver.Solve(name, target, schedule, part * solver.ShareOf(budget), asked, within);
}

using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Studies.Solving;
using static Meshwatt.Studies.Causes.InfeasibilityMessages;

namespace Meshwatt.Studies.Causes;

/// <summary>
/// Looks for a period that fractions of units, or made-up losses, could run and a real site cannot.
/// Each is solved exactly, with any design and from any state, so one that fails proves that there is no plan.
/// </summary>
internal sealed class InfeasiblePeriodSearch(Site site, Schedule schedule, ModelSettings leastShortfall, Solver solver)
{
    private const int Likeliest = 3;
    private const double TimeShare = 0.1;
    private const double Gap = 0.2;

    private readonly Lazy<SiteModel> model = new(() => new(site, schedule, SolveMethod.Decomposed, leastShortfall));

    /// <summary>What is in the way of a period for which there is neither a solution nor a proof that it has none.</summary>
    public string? Unproved { get; private set; }

    public string? AmongLikeliest() => Ordered().Take(Likeliest).Select(Try).FirstOrDefault(cause => cause is not null);

    public string? AmongOthers() =>
        Unproved is not null ? null : Ordered().Skip(Likeliest).Select(Try).FirstOrDefault(cause => cause is not null);

    /// <summary>Those with an outage come first, and then those in which least takes power.</summary>
    private IEnumerable<Period> Ordered() =>
        !UnitCommitment.IsNeeded(site) && !ElectricFlow.IsAc(site)
            ? []
            : model
                .Value.Periods.OrderByDescending(period => Enumerable.Range(0, period.Steps).Any(period.IsGridOut))
                .ThenBy(period => Enumerable.Range(0, period.Steps).Select(period.HorizonStep).Min(NetLoad))
                .TakeWhile(_ => !solver.Budget.IsSpent);

    private double NetLoad(int step) =>
        site.Nodes.Values.Sum(node => node.Loads.GetValueOrDefault(Carrier.Electricity)?[step] ?? 0)
        - site.Network.Injections.Sum(injection => injection.Kw[step]);

    private string? Try(Period period)
    {
        // Where even fractions fail, a goal asks for more than can be bought.
        var (problem, budget) = (model.Value.Problem, solver.Budget.Part(TimeShare));
        if (BindingLimits.Of(problem, period.Block, budget) is null)
        {
            return null;
        }

        var (ending, point, cost, bound) = BindingLimits.SolveExactly(problem, period.Block, new(Gap, budget));
        var isProved = bound > Tolerance.Zero;
        var worst = point is null ? null : Worst(Shortfall.In(site, Readout.DispatchOf(period.Schedule, [(period, point)])));
        if ((point is not null && worst is null) || (!isProved && (ending == Termination.Stopped || Unproved is not null)))
        {
            return null;
        }

        var (filter, first) = (DeletionFilter.In(period, solver, cost), period.Block.FirstStep);
        var causes = filter.Causes() is [_, ..] found ? found : filter.Overloads();
        var words =
            worst is not null
                ? Describe(
                    site,
                    schedule,
                    worst with
                    {
                        Step = first + worst.Step,
                    },
                    causes.Count > 0 ? causes : BindingLimits.Reached(point!, first + worst.Step)
                )
            : causes.Count > 0 ? CannotRun($"from {When(schedule, first)} to {When(schedule, first + period.Steps - 1)}", causes)
            : null;
        Unproved ??= isProved ? null : words;
        return isProved ? words : null;
    }
}

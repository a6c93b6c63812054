using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Puts one start of a contingency through the exact AC power flow. With the <c>ac</c> model, each limit that the flow breaks is moved
/// inward and the dispatch is made again, until it passes or must drop more load.
/// </summary>
internal sealed class ContingencyAcCheck
{
    private const int MostCorrections = 8;

    /// <summary>
    /// Beside 1 for a dropped kWh, what picks a dispatch with true losses and no needless flows out of the many that serve the load.
    /// </summary>
    private const double Tidiness = 1e-3;

    private readonly ReducedSystem system;
    private readonly List<List<Row>> corrections = [];

    /// <param name="state">The failure.</param>
    /// <param name="start">One start.</param>
    /// <param name="hours">How long it lasts.</param>
    public ContingencyAcCheck(PostFaultState state, DayOfStarts start, double hours)
    {
        system = state.Unreduced();
        Evaluator = new(state, start, null, hours, system: system);
        var period = Evaluator.Window.Period;
        foreach (var (key, kw) in period.Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }))
        {
            var needless =
                key.Element == Element.Branch ? -kw
                : key.Element == Element.Device && !period.Site.Network.HasVoltages ? kw
                : 0;
            period.Block.Minimise(Tidiness * (Linear)period.Lengths * needless);
        }
    }

    public ContingencyEvaluator Evaluator { get; }

    /// <summary>
    /// Where the exact flow fails a contingency from one start, that start with the broken limits moved inward; else null.
    /// </summary>
    public static ContingencyEvaluator? Tightened(PostFaultState state, DayOfStarts start, double hours, OperatingPoint point, double noise)
    {
        var acCheck = new ContingencyAcCheck(state, start, hours);
        if (acCheck.Run(point, noise) is not { Passed: false } || acCheck.corrections.Count == 0)
        {
            return null;
        }

        // It has the same variables, and only the dropped load in its objective.
        var evaluator = new ContingencyEvaluator(state, start, null, hours, system: acCheck.system);
        acCheck.corrections.ForEach(evaluator.Window.BackOff);
        return evaluator;
    }

    /// <summary>The flow of a dispatch that passes, or else that of the first; null where the network cannot be run at all.</summary>
    /// <param name="point">The design and its state.</param>
    /// <param name="noise">The kWh that a corrected dispatch may drop beyond the first; null for no corrections.</param>
    public AcReport? Run(OperatingPoint point, double? noise)
    {
        var (window, failed, period) = (Evaluator.Window, system.Design, Evaluator.Window.Period);
        var schedule = new Schedule(
            failed.Site.Timeline,
            [.. Enumerable.Range(0, period.Steps).Select(period.HorizonStep).Select(step => new Stretch(step, 1, 1, [step]))],
            reportsYear: false
        );
        var (check, formers) = (new AcCheck(AsBuilt(point.Value)), failed.Formers.Select(asset => asset.SizeIn(point.Value)).ToList());
        var (first, allowed) = ((AcReport?)null, double.PositiveInfinity);
        double Dropped() => window.Loads.All.Sum(load => window.Point[period.Lengths * load.Dropped].Sum());

        while (double.IsFinite(Evaluator.Solve(point)) && Dropped() <= allowed)
        {
            var dispatch = Readout.DispatchOf(schedule, [(period, window.Point)]);
            var (ac, (all, controls)) = (check.Report(formers, dispatch), check.Examine(formers, dispatch));

            // Only the limits count here, wherever the controls settle.
            var broken = AcConfirmation
                .OfLimits(all, controls)
                .Where(each =>
                    each.Kind != AcLimit.BranchLoading
                    || !failed.Circuit.Branches.Any(branch => branch.Name == each.Name && branch.IsRatingIgnored)
                )
                .ToList();
            if (broken.Count == 0)
            {
                return ac with { Findings = [], Breach = null };
            }

            (first, allowed) = first is null ? (ac, Dropped() + noise.GetValueOrDefault()) : (first, allowed);
            if (
                noise is null
                || window.Flow.Voltages is null
                || corrections.Count == MostCorrections
                || AcConfirmation.BackOffs(window.Flow, window.Links, window.Point, broken, controls) is not { } rows
            )
            {
                break;
            }

            corrections.Add(rows);
            window.BackOff(corrections[^1]);
        }

        return first;
    }

    /// <summary>The failed network, with the candidates that the design builds at their emergency ratings.</summary>
    private Site AsBuilt(Func<Linear, double> value)
    {
        var (failed, intact) = (system.Design, Evaluator.State.Intact);
        if (!failed.Branches.HasOpenChoices)
        {
            return failed.Site;
        }

        var choices = failed.Branches.ChoicesIn(value).ToDictionary();
        foreach (var line in intact.Network.Lines.Where(line => line is { IsCandidate: true, Choice: null }))
        {
            choices[line.Name] = choices[line.Name] with { Kw = choices[line.Name].Kw * Fault.Overload(intact, line) };
        }

        return failed.Site with
        {
            Network = failed.Site.Network.With(choices),
        };
    }
}

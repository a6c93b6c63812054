using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Puts one start of a contingency through the exact AC power flow. With the <c>ac</c> model, each limit that the flow breaks is moved inward
/// and the dispatch is made again, until it passes or must drop more load.
/// </summary>
internal sealed class ContingencyAcCheck
{
    private const int MostCorrections = 8;

    /// <summary>Beside 1 for a dropped kWh, what picks a dispatch with true losses and no needless flows out of the many that serve the load.</summary>
    private const double Tidiness = 1e-3;

    private readonly ReducedSystem left;
    private readonly List<List<Row>> corrections = [];

    /// <param name="aftermath">The failure.</param>
    /// <param name="start">One start.</param>
    /// <param name="hours">How long it lasts.</param>
    public ContingencyAcCheck(PostContingencyState aftermath, DayOfStarts start, double hours)
    {
        left = aftermath.Unreduced();
        ContingencyEvaluator = new(aftermath, start, null, hours, mayJoin: false, left: left);
        var period = ContingencyEvaluator.Window.Period;
        foreach (var (key, kw) in period.Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }))
        {
            period.Block.Minimise(
                Tidiness
                    * (Linear)period.Lengths
                    * (
                        key.Element == Element.Branch ? -kw
                        : key.Element == Element.Device && !period.Site.Network.HasVoltages ? kw
                        : 0
                    )
            );
        }
    }

    public ContingencyEvaluator ContingencyEvaluator { get; }

    /// <summary>Where the exact flow fails a contingency from one start, that start with the broken limits moved inward; else null.</summary>
    public static ContingencyEvaluator? Tightened(
        PostContingencyState aftermath,
        DayOfStarts start,
        double hours,
        Func<Linear, double> value,
        InitialState handed
    )
    {
        var trial = new ContingencyAcCheck(aftermath, start, hours);
        if (trial.Run(value, handed, SecurityCuts.Confirmed) is not { Passed: false } || trial.corrections.Count == 0)
        {
            return null;
        }

        // It has the same columns, and only the dropped load in its objective.
        var exposure = new ContingencyEvaluator(aftermath, start, null, hours, mayJoin: false, left: trial.left);
        trial.corrections.ForEach(exposure.Window.BackOff);
        return exposure;
    }

    /// <summary>The flow of a dispatch that passes, or else that of the first; null where the network cannot be run at all.</summary>
    /// <param name="value">The design.</param>
    /// <param name="handed">What the plan hands over.</param>
    /// <param name="noise">The kWh that a corrected dispatch may drop beyond the first; null for no corrections.</param>
    public AcReport? Run(Func<Linear, double> value, InitialState handed, double? noise)
    {
        var (window, failed, period) = (ContingencyEvaluator.Window, left.Design, ContingencyEvaluator.Window.Period);
        var schedule = new Schedule(
            failed.Site.Timeline,
            [.. Enumerable.Range(0, period.Steps).Select(period.HorizonStep).Select(step => new Stretch(step, 1, 1, [step]))],
            reportsYear: false
        );
        var (check, formers) = (new AcCheck(AsBuilt(value)), failed.Formers.Select(asset => asset.SizeIn(value)).ToList());
        var (first, allowed) = ((AcReport?)null, double.PositiveInfinity);
        double Dropped() => window.Loads.All.Sum(load => window.Point[period.Lengths * load.Dropped].Sum());
        window.Hold(column => Math.Max(0, value(Linear.Of([~column]))));
        while (double.IsFinite(ContingencyEvaluator.Shortfall(0, 0, handed)) && Dropped() <= allowed)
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
        var (failed, intact) = (left.Design, ContingencyEvaluator.PostContingencyState.Intact);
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

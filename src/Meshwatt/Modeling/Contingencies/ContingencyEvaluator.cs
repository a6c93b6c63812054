using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>What a plan hands to a failure that starts at a place among its steps; null where it has no say.</summary>
internal delegate double? InitialState(StateKey key, int place);

/// <summary>What one failure drops, from each start of one day. The part that no dispatch can help is worked out apart from the rest.</summary>
internal sealed class ContingencyEvaluator
{
    /// <summary>In kWh.</summary>
    public const double Noise = 1e-5;

    private const int FewStarts = 3;

    private readonly PostContingencyState aftermath;
    private readonly ReducedSystem left;
    private readonly ImpactWeights? measure;
    private readonly StartBatcher stride = new();
    private readonly Timeline timeline;
    private readonly double hours;
    private readonly int steps;
    private OutageWindow? window;
    private int worstStart;
    private int turn;

    /// <param name="aftermath">The failure.</param>
    /// <param name="day">The starts.</param>
    /// <param name="measure">What counts until the repair; null for the critical kWh, with no time for switching.</param>
    /// <param name="hours">How long it lasts. Without a measure that is rounded up to whole steps.</param>
    /// <param name="mayJoin">Whether the harm of all starts may be found together, where no step depends on another.</param>
    /// <param name="mayPool">Whether it may be even where they do, which gives a lower bound.</param>
    /// <param name="left">What the dispatch works with, where that is not the least that will do.</param>
    public ContingencyEvaluator(
        PostContingencyState aftermath,
        DayOfStarts day,
        ImpactWeights? measure,
        double hours,
        bool mayJoin,
        bool mayPool = false,
        ReducedSystem? left = null
    )
    {
        this.left = left ?? aftermath.Left(isWhole: measure is not null);
        (this.aftermath, Day, this.measure, timeline) = (aftermath, day, measure, aftermath.Intact.Timeline);
        steps = Math.Max(1, IslandGoal.StepsOf(timeline, hours));
        this.hours = measure is null ? steps * timeline.StepHours : hours;
        var remembers =
            !this.left.IsEmpty
            && OutageWindow
                .AssetsOf(Design)
                .Any(asset =>
                    asset.Technology is { Store: not null } or { Rules.StartMinutes: > 0 }
                    || (asset.Technology.Burner is { Fuel: { } fuel } && Design.Site.Fuels[fuel].OnSiteKwh is not null)
                );
        IsJoint = mayJoin && !(measure?.Customers > 0) && (mayPool || !remembers);
        IsPooled = IsJoint && remembers;
    }

    public PostContingencyState PostContingencyState => aftermath;

    public DayOfStarts Day { get; }

    /// <summary>Whether it gives only a lower bound.</summary>
    public bool IsPooled { get; }

    /// <summary>Whether a failed unit takes only its share of what runs. That is never more than it does take, so the losses are lower bounds.</summary>
    public bool IsRelaxed { get; set; }

    /// <summary>How its losses run whole generator sets; null for fractions of them, which gives lower bounds.</summary>
    public CommitmentEffort? Sets { get; set; }

    public OutageWindow Window =>
        window ??= new(
            Design,
            Day.Firsts[0],
            Day.Count + steps - 1,
            new()
            {
                KeepsGrid = true,
                IsAtWeakest = measure is null,
                BeginMinutes = 60 * Begin,
                EarlyMinutes = Math.Max(0, (steps * timeline.StepMinutes) - (60 * hours)),
                Value = (series, step) => Day.At(series, step, timeline),
                Loads = period =>
                    measure is null
                        ? new CriticalLoads(period, Day.Count == 1 ? left.Loads : left.Merged)
                        : new WeightedLoads(period, aftermath, measure, Times(period)),
                Pooled = IsPooled ? Times : null,
            }
        );

    private bool IsJoint { get; }

    private Design Design => left.Design;

    private double Begin => measure is null ? 0 : aftermath.TrippedHours;

    /// <summary>The harm from one start that no dispatch can help: that of the trip, and that to nodes which nothing can feed.</summary>
    public IEnumerable<(string Node, InterruptionImpact InterruptionImpact)> Certain(int start)
    {
        foreach (var (name, node) in aftermath.Struck)
        {
            var (tripped, isCutOff) = (aftermath.Fault.Tripped.Contains(name) ? Begin : 0, aftermath.IsCutOff(name));
            if (tripped > 0 || isCutOff)
            {
                var (first, rest) = (Lose(node, start, 0, tripped), Lose(node, start, Begin, isCutOff ? hours : Begin));
                var customers = (first + rest).Hours > PostContingencyState.MomentaryHours ? node.CustomerCount : 0;
                yield return (name, (first + rest) with { Customers = customers, CustomerHours = customers * (first + rest).Hours });
            }
        }
    }

    /// <summary>Each start that drops more than a dispatch could help, or all of them together, while the window holds its solution.</summary>
    /// <param name="value">The design.</param>
    /// <param name="handed">What the plan hands over.</param>
    /// <param name="allowed">What a start may drop unremarked.</param>
    /// <param name="isRough">Whether lower bounds will do. Of critical load they are then for a few starts: the one that dropped most last time, and others in turn.</param>
    public IEnumerable<Loss> Losses(Func<Linear, double> value, InitialState handed, Func<double> allowed, bool isRough = false)
    {
        if (Begin >= hours || left.IsEmpty)
        {
            yield break;
        }

        var (dropped, last) = (0.0, Day.Count - 1);
        Window.Hold(column => Math.Max(0, value(Linear.Of([~column]))));
        Window.IsRough = isRough;
        bool Passes(int from, int to) =>
            allowed() is var enough
            && (
                dropped = Sets is { } care
                    ? Window.WholeShortfall(from, to, to + steps, Planned(handed), enough, care)
                    : Shortfall(from, to, handed)
            ) <= enough;
        var unit = (Window.Loads as WeightedLoads)?.Unit ?? 1;
        var (worst, starts) = (
            0.0,
            isRough && measure is null ? Few().Where(start => !Passes(start, start)) : stride.Failures(Day.Count, Passes)
        );
        foreach (var (from, to) in IsJoint ? (Passes(0, last) ? [] : [(0, last)]) : starts.Select(start => (start, start)))
        {
            (worst, worstStart) = dropped > worst ? (dropped, from) : (worst, worstStart);
            var most = (Window.Loads as WeightedLoads)?.Most
                ?? Window.Loads.All.Sum(load =>
                    Enumerable
                        .Range(Span(from).First, Span(to).End - Span(from).First)
                        .Sum(step => load.Kw[step] * Window.Period.Lengths[step])
                );
            yield return new(from, to, unit * dropped, Math.Max(most, unit * dropped), unit);
        }
    }

    /// <summary>The window's least objective for a run of starts, with the design that it holds.</summary>
    public double Shortfall(int from, int to, InitialState handed) => Window.Shortfall(from, to, to + steps, Planned(handed));

    /// <summary>Makes the window's slopes those of a loss. Whole sets have none, so they are then those of saving fuel.</summary>
    public void FindSlopes(Loss loss, InitialState handed)
    {
        if (Sets is not null && Window.Period.Sets.Count > 0)
        {
            Window.RunShortOfFuel(loss.From, loss.To, loss.To + steps, Planned(handed));
        }
    }

    /// <summary>What the failure leaves of a handover, to first order near an amount.</summary>
    public Linear Left(StateKey key, Linear handed, double near) =>
        IsRelaxed ? aftermath.MostShareLeft(key) * handed : handed - aftermath.Lost(key, near);

    /// <summary>While a loss is held, what it does to each node. A network that cannot be run drops all.</summary>
    public IEnumerable<(string Node, InterruptionImpact InterruptionImpact)> Harms(Loss loss) =>
        ((WeightedLoads)Window.Loads).Harms(
            double.IsFinite(loss.Amount) ? Window.Point : null,
            [.. Enumerable.Range(loss.From, loss.To - loss.From + 1).Select(Span)]
        );

    /// <summary>Frees the window's memory, until it is next asked for.</summary>
    public void Release() => window = null;

    private Func<StateKey, int, double?> Planned(InitialState handed) =>
        (key, start) => handed(key, Day.Place + start) is { } amount ? Left(key, amount, amount).Constant(0) : null;

    private IEnumerable<int> Few()
    {
        var (apart, first) = ((Day.Count + FewStarts - 1) / FewStarts, turn += 3);
        return Enumerable.Range(0, FewStarts).Select(i => (first + (i * apart)) % Day.Count).Prepend(worstStart).Distinct().Order();
    }

    private double[] Times(OutagePeriod period) =>
        period.Each(step => IsJoint ? Enumerable.Range(0, Day.Count).Count(start => IsOut(period, start, step)) : 1);

    private bool IsOut(OutagePeriod period, int start, int step) =>
        (period.MinutesBefore(step) / 60) - (start * timeline.StepHours) + 1e-7 is var since && since >= Begin && since < hours;

    private (int First, int End) Span(int start)
    {
        var own = Enumerable
            .Range(start * Window.Period.Parts, steps * Window.Period.Parts)
            .Where(step => IsOut(Window.Period, start, step))
            .ToList();
        return own.Count == 0 ? (0, 0) : (own[0], own[^1] + 1);
    }

    /// <summary>All of a node's electricity, between two times since a start.</summary>
    private InterruptionImpact Lose(Node node, int start, double from, double to)
    {
        var (kwh, critical) = (0.0, 0.0);
        for (
            var step = (int)(from / timeline.StepHours);
            step * timeline.StepHours < to && node.Loads.TryGetValue(Carrier.Electricity, out var load);
            step++
        )
        {
            var part =
                Day.At(load, start + step, timeline)
                * (Math.Min(to, (step + 1) * timeline.StepHours) - Math.Max(from, step * timeline.StepHours));
            (kwh, critical) = (kwh + part, critical + (part * Day.At(node.CriticalShare(Carrier.Electricity), start + step, timeline)));
        }

        return new(
            kwh * ImpactWeights.Factor(aftermath.Intact, from, to) * node.LostLoadPerKwh.GetValueOrDefault(Carrier.Electricity),
            kwh,
            critical,
            0,
            0
        )
        {
            Hours = to - from,
        };
    }
}

/// <summary>What the starts from one to another drop, summed.</summary>
/// <param name="From">The first start.</param>
/// <param name="To">The last.</param>
/// <param name="Amount">In the measure; +∞ where the network cannot be run at all.</param>
/// <param name="Most">What no design passes.</param>
/// <param name="Unit">What 1 in the window's objective is in the measure.</param>
internal readonly record struct Loss(int From, int To, double Amount, double Most, double Unit);

using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Makes a period's critical load survive an outage from each of its steps. What an outage must drop is convex in the sizes and in the
/// charge that it starts with, so each failure gives a row that every surviving plan keeps, and the plan's bound stays valid.
/// </summary>
internal sealed class OutageRule : LazyConstraint
{
    /// <summary>In kWh. A plan is confirmed at a wider tolerance than rows are made at, so that rounding cannot undo a confirmation.</summary>
    private const double Separated = 1e-5;
    private const double Confirmed = 1e-4;

    /// <summary>A back-off asks for this share and these kWh more than is lacking, so that few are needed.</summary>
    private const double Overshoot = 0.1;
    private const double LeastBackOff = 0.01;

    /// <summary>In a large search each day is looked at ever more seldom, up to once in this many solves. A plan is always confirmed on all.</summary>
    private const int LongestRest = 32;

    private readonly Period period;
    private readonly int steps;
    private readonly Linear excess;
    private readonly IReadOnlyList<Linear> uses;
    private readonly bool mayRest;
    private readonly NamedGroup family = new("island_hours", "goals.island_hours");
    private readonly List<Starts> days;
    private readonly List<Row> known = [];

    /// <param name="period">The period whose steps start outages.</param>
    /// <param name="steps">How many steps an outage lasts.</param>
    /// <param name="excess">The kWh that any outage may drop.</param>
    /// <param name="uses">The design decisions that outages rest on.</param>
    /// <param name="mayRest">Whether there are too many starts to try them all in every solve.</param>
    public OutageRule(Period period, int steps, Linear excess, IReadOnlyList<Linear> uses, bool mayRest)
    {
        (this.period, this.steps, this.excess, this.uses, this.mayRest) = (period, steps, excess, uses, mayRest);
        var perDay = 24 * 60 / period.Site.Timeline.StepMinutes;
        days =
        [
            .. from first in period.StandsFor
            from chunk in Enumerable.Range(0, period.Steps).Chunk(perDay)
            select new Starts(chunk[0], first + chunk[0], chunk.Length),
        ];
        period.Block.Require(this, [excess, .. uses]);
    }

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        var count = known.Count;
        if (!AddBroken(point, 0, rows))
        {
            foreach (var day in days.Where(day => --day.Resting < 0))
            {
                // While the design is far off, a few starts of a long outage teach as much as all.
                var passed = Try(day, point, Separated, skipAfterFailure: mayRest && day.Rest < 8 ? steps / 6 : 0);
                day.Resting = day.Rest = mayRest ? Math.Clamp((passed ? 4 : 2) * day.Rest, 1, LongestRest) : 0;
            }

            AddBroken(point, count, rows);
        }
    }

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var count = known.Count;
        var failed = days.Count(day => !Try(day, point, Confirmed, 0));
        if (failed > 0)
        {
            return known.Count > count ? Verification.CutOff : Verification.Rejected;
        }

        count = backOffs.Count;
        failed = GeneratorSets.AreIn(period.Design) ? days.Count(day => !Try(day, point, Confirmed, steps / 6, backOffs)) : 0;
        return failed == 0 ? Verification.Passed
            : backOffs.Count > count ? Verification.BackedOff
            : Verification.Rejected;
    }

    /// <summary>The outage that drops most at a point, if any drops load.</summary>
    public OutageFailure? Worst(Point point)
    {
        OutageFailure? worst = null;
        foreach (var day in days)
        {
            var kwh = 0.0;
            bool Passes(int from, int to) =>
                Math.Max(Confirmed, worst?.Kwh ?? 0) is var most && (kwh = Shortfall(day, point, from, to, most)) <= most;
            foreach (var start in day.StartBatcher.Failures(day.Count, Passes))
            {
                worst = new(day.First + start, kwh, double.IsFinite(kwh) ? day.Window!.Shortest() : null);
            }

            day.Close();
        }

        return worst;
    }

    public void Release() => days.ForEach(day => day.Close());

    private bool AddBroken(Point point, int from, List<Row> rows)
    {
        var count = rows.Count;
        rows.AddRange(known.Skip(from).Where(row => row.Activity(point.Values) > row.Upper + (0.5 * Separated)));
        return rows.Count > count;
    }

    /// <summary>Tries a day's starts, notes a row for each that fails, and tells whether all passed.</summary>
    /// <remarks>
    /// With <paramref name="backOffs"/> generator sets run whole, which is not convex, so the rows only steer this design.
    /// </remarks>
    private bool Try(Starts day, Point point, double tolerance, int skipAfterFailure, List<Row>? backOffs = null)
    {
        double[] design = [.. uses.Select(use => point[use, 0]), point[excess, 0]];
        if (day.Design is null || design.Zip(day.Design).Any(each => Math.Abs(each.First - each.Second) > 1e-9))
        {
            (day.Design, day.Passed, day.PassedWhole) = (design, new double[day.Count][], new double[day.Count][]);
        }

        double[][] handed =
        [
            .. Enumerable
                .Range(day.Step, day.Count)
                .Select(step => period.PreContingencyStates.Values.Select(value => point[value, step]).ToArray()),
        ];
        var (kwh, passed, allowed) = (0.0, true, design[^1] + tolerance);
        var (record, whole) = backOffs is null ? (day.Passed, (double?)null) : (day.PassedWhole, allowed);
        bool HasPassed(int start) => record[start]?.Zip(handed[start]).All(each => each.First < each.Second + 1e-9) ?? false;
        bool Passes(int from, int to)
        {
            var open = Enumerable.Range(from, to - from + 1).Where(start => !HasPassed(start)).ToList();
            if (open.Count > 0 && (kwh = Shortfall(day, point, open[0], open[^1], whole)) > allowed)
            {
                return false;
            }

            open.ForEach(start => record[start] = handed[start]);
            return true;
        }

        foreach (var start in day.StartBatcher.Failures(day.Count, Passes, skipAfterFailure))
        {
            passed = false;
            if (double.IsFinite(kwh))
            {
                var step = day.Step + start;
                if (backOffs is not null)
                {
                    // A set that cannot even idle takes its followers down, so the last step may be lost whole for want of little fuel.
                    var last = ((start + steps) * day.Window!.Period.Parts) - 1;
                    var lastKwh = day.Window.Loads.All.Sum(load => load.Kw[last]) * period.Hours;
                    kwh -= kwh - design[^1] >= lastKwh - Confirmed ? lastKwh / 2 : 0;
                    day.Window.RunShortOfFuel(start, start, start + steps, Planned(day, point));
                    kwh += (Overshoot * (kwh - design[^1])) + LeastBackOff;
                }

                var least = kwh + day.Window!.Change(key => period.PreContingencyStates.GetValueOrDefault(key)?[step]);
                var row = period.Block.RowOf(family, step, double.NegativeInfinity, 0, (least, 1), (excess, -1));
                (backOffs ?? known).Add(backOffs is null ? row : period.Block.WithinReach(row, point.Values));
            }
        }

        if (mayRest && passed)
        {
            day.Close();
        }

        return passed;
    }

    /// <summary>With fractions of generator sets or, given an amount that is <paramref name="enough"/>, with whole ones.</summary>
    private double Shortfall(Starts day, Point point, int from, int to, double? enough)
    {
        day.Window ??= new(period.Design, day.First, day.Count + steps - 1);
        day.Window.Hold(column => Math.Max(0, point[Linear.Of([~column]), 0]));
        return enough is { } kwh
            ? day.Window.WholeShortfall(from, to, to + steps, Planned(day, point), kwh, CommitmentEffort.Promise)
            : day.Window.Shortfall(from, to, to + steps, Planned(day, point));
    }

    private Func<StateKey, int, double?> Planned(Starts day, Point point) =>
        (key, start) => period.PreContingencyStates.TryGetValue(key, out var value) ? point[value, day.Step + start] : null;

    /// <summary>Up to a day of starts: <paramref name="count"/> from <paramref name="step"/> of the period, which stands for <paramref name="first"/> of the horizon.</summary>
    private sealed class Starts(int step, int first, int count)
    {
        public int Step => step;

        public int First => first;

        public int Count => count;

        public StartBatcher StartBatcher { get; } = new();

        public OutageWindow? Window { get; set; }

        /// <summary>The design that was last tried.</summary>
        public double[]? Design { get; set; }

        /// <summary>For each start that has passed with that design, what it was handed. More is never worse.</summary>
        public double[]?[] Passed { get; set; } = [];

        /// <summary>The same with whole generator sets.</summary>
        public double[]?[] PassedWhole { get; set; } = [];

        public int Rest { get; set; }

        public int Resting { get; set; }

        public void Close() => Window = null;
    }
}

/// <summary>An outage that drops critical load.</summary>
/// <param name="Start">Its first step of the horizon.</param>
/// <param name="Kwh">The least that it must drop; +∞ where the network cannot be run at all.</param>
/// <param name="Place">The load of which most is dropped.</param>
internal sealed record OutageFailure(int Start, double Kwh, (string Node, string Carrier)? Place);

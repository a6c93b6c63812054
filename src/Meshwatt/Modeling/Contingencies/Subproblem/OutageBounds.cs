using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// Picks one outage out of a window's steps by the bounds of its variables: which steps have load, and the initial state.
/// </summary>
/// <param name="period">The window's steps.</param>
/// <param name="setBounds">Takes a variable, a step, and its lower and upper bound there.</param>
internal sealed class OutageBounds(OutagePeriod period, Action<Linear, int, double, double> setBounds)
{
    private readonly List<(InitialCondition Condition, int Step, double Limit)> limits = [];

    /// <summary>The upper bounds that the last outage took from the pre-contingency state.</summary>
    public IReadOnlyList<(InitialCondition Condition, int Step, double Limit)> Limits => limits;

    /// <summary>The share of the plan's state that the outage has, with equipment as old as its terms say.</summary>
    public double AgedShare(StateKey key) => period.Terms.IsAtWeakest ? Ageing.ShareLeft(period.Design, key) : 1;

    /// <summary>Sets the bounds, and gives the period's steps that are part of the outage.</summary>
    /// <param name="span">When it starts and ends.</param>
    /// <param name="initial">The plan's state.</param>
    /// <param name="tankShare">The share of each tank that it may burn.</param>
    public List<int> Set(OutageSpan span, InitialState initial, double tankShare = 1)
    {
        var (terms, parts) = (period.Terms, period.Parts);
        var endMinutes = period.Site.Timeline.StepMinutes - terms.EarlyMinutes;
        var late = Enumerable.Range(0, period.Steps).Count(step => period.MinutesBefore(step) < terms.BeginMinutes - 1e-6);
        var early = Enumerable.Range(0, parts).Count(part => period.MinutesBefore(part) > endMinutes - 1e-6);
        bool IsOut(int step) => step >= (span.From * parts) + late && step < (span.End * parts) - early;
        foreach (var load in period.Loads.All)
        {
            for (var step = 0; step < period.Steps; step++)
            {
                var kw = IsOut(step) ? load.Kw[step] : 0;
                setBounds(load.Asked, step, kw, kw);
            }
        }

        limits.Clear();
        foreach (var condition in period.InitialConditions)
        {
            var (aged, usable) = (AgedShare(condition.Key), condition.Key.Kind == StateKind.FuelKwh ? tankShare : 1);
            double Limit(int start) => usable * Math.Max(0, aged * initial(condition.Key, start) ?? condition.Unplanned.Constant(0));
            if (terms.Pooled is not null)
            {
                limits.Add((condition, 0, span.Starts.Sum(Limit)));
                setBounds(condition.Limited, 0, 0, limits[^1].Limit);
                continue;
            }

            var most = UpperBounds(condition, span, late, Limit);
            for (var step = 0; step < period.Steps; step++)
            {
                setBounds(condition.Limited, step, 0, most[step]);
                if (condition.Slack is { } slack)
                {
                    setBounds(slack, step, 0, IsOut(step) && IsOut(step - 1) ? 0 : double.PositiveInfinity);
                }
            }
        }

        return [.. Enumerable.Range(0, period.Steps).Where(IsOut)];
    }

    /// <summary>A stock is bounded in the first step of each start, and a slow unit until it has started.</summary>
    private double[] UpperBounds(InitialCondition condition, OutageSpan span, int late, Func<int, double> limitAt)
    {
        var most = new double[period.Steps];
        Array.Fill(most, double.PositiveInfinity);
        foreach (var start in span.Starts)
        {
            var (limit, first) = (limitAt(start), (start * period.Parts) + late);
            var until = period.MinutesBefore(start * period.Parts) + condition.Minutes - 1e-9;
            for (
                var step = first;
                step < most.Length && (condition.Slack is null ? period.MinutesBefore(step) < until : step == first);
                step++
            )
            {
                most[step] = Math.Min(most[step], limit);
                limits.Add((condition, step, limit));
            }
        }

        return most;
    }
}

/// <summary>Outages of one length from consecutive starts, in whole steps of a window. One dispatch is to serve them all.</summary>
/// <param name="From">The first start.</param>
/// <param name="To">The last start.</param>
/// <param name="Steps">How long each lasts.</param>
internal readonly record struct OutageSpan(int From, int To, int Steps)
{
    /// <summary>The first step after the last outage.</summary>
    public int End => To + Steps;

    public IEnumerable<int> Starts => Enumerable.Range(From, To - From + 1);

    public static OutageSpan Single(int start, int steps) => new(start, start, steps);
}

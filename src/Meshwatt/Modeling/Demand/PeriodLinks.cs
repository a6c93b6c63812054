using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Demand;

/// <summary>
/// A period's place in its stretch, and the joins to the periods on either side for states whose limits change from step to step.
/// </summary>
internal sealed class PeriodLinks
{
    private readonly Period period;

    public PeriodLinks(Period period)
    {
        var first = period.HorizonStep(0);
        this.period = period;
        Stretch = period.Design.Schedule.Stretches.First(stretch => first >= stretch.First && first < stretch.First + stretch.Count);
        Offset = first - Stretch.First;
    }

    public Stretch Stretch { get; }

    public int Offset { get; }

    /// <summary>The period's steps in each calendar day, as factors of 1 and 0.</summary>
    public IEnumerable<double[]> Days =>
        Enumerable
            .Range(0, period.Steps)
            .GroupBy(step => period.Site.Timeline[period.HorizonStep(step)].Date)
            .Select(day => (First: day.First(), Last: day.Last()))
            .Select(day => period.Each(step => step >= day.First && step <= day.Last ? 1 : 0));

    /// <summary>The period's part of values for the whole stretch.</summary>
    public double[] Own(double[] values) => values[Offset..(Offset + period.Steps)];

    /// <summary>A state in each step, and then one step earlier, two steps earlier, and so on.</summary>
    /// <param name="name">Names the state in every period.</param>
    /// <param name="state">Its value after each step.</param>
    /// <param name="lags">How far to look back.</param>
    /// <param name="range">Its limits in each step of the stretch.</param>
    /// <param name="kwhPerUnit">Turns it into energy, in which the search measures every state that links periods.</param>
    /// <param name="start">Its values before the stretch, the latest first; null where it ends as it began.</param>
    public Linear[] Lagged(
        string name,
        Linear state,
        int lags,
        (double[] Low, double[] High) range,
        double kwhPerUnit,
        IReadOnlyList<double>? start
    )
    {
        var (count, end) = (Stretch.Count, Offset + period.Steps);
        var wrapsItself = start is null && period.Steps == count;
        var lagged = new Linear[lags + 1];
        lagged[0] = state;
        for (var lag = 1; lag <= lags; lag++)
        {
            lagged[lag] = lagged[lag - 1].Previous(wrapsItself ? state[Wrap(-lag)] : Linked(Offset - lag));
        }

        for (var lag = 1; lag <= Math.Min(lags, period.Steps) && !wrapsItself && (end < count || start is null); lag++)
        {
            var own = period.Steps - lag;
            period.Block.Require(new($"{name}.handover"), state == Linked(end - lag), step => step == own);
        }

        return lagged;

        int Wrap(int step) => ((step % count) + count) % count;

        Linear Linked(int step)
        {
            if (step < 0 && start is not null)
            {
                return start[Math.Min(-step, start.Count) - 1];
            }

            var (design, at) = (period.Design, Wrap(step));
            var kwh = kwhPerUnit * (range.High[at] - range.Low[at]);
            return kwh <= 0
                ? range.Low[at]
                : range.Low[at]
                    + (
                        design.Shared((name, Stretch.First + at), () =>
                            design.Problem.Variable(
                                new(Invariant($"{name}.after[{Stretch.First + at}]")),
                                new(SharedRole.State, kwh),
                                upper: kwh
                            )
                        ) / kwhPerUnit
                    );
        }
    }
}

using Meshwatt.Domain;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>Up to a day of consecutive steps in which a failure may start.</summary>
/// <param name="Firsts">Its first step of the horizon; or those of several days, whose mean it is.</param>
/// <param name="Count">The number of starts.</param>
/// <param name="Place">The place of the first among the steps that are planned.</param>
/// <param name="Share">The share of the year's failures that each start has.</param>
internal sealed record DayOfStarts(IReadOnlyList<int> Firsts, int Count, int Place, double Share)
{
    /// <summary>Cuts planned steps into days.</summary>
    /// <param name="schedule">The schedule that they are part of.</param>
    /// <param name="firsts">The first step of the horizon of each run of steps that they stand for.</param>
    /// <param name="count">Their number.</param>
    /// <param name="place">The place of the first.</param>
    /// <param name="weight">How many times each counts.</param>
    public static IEnumerable<DayOfStarts> Of(Schedule schedule, IReadOnlyList<int> firsts, int count, int place, double weight)
    {
        var share = weight / schedule.Stretches.Sum(stretch => stretch.Weight * stretch.Count);
        return Enumerable
            .Range(0, count)
            .Chunk(24 * 60 / schedule.Timeline.StepMinutes)
            .Select(chunk => new DayOfStarts([.. firsts.Select(first => first + chunk[0])], chunk.Length, place + chunk[0], share));
    }

    public static List<DayOfStarts> Of(Schedule schedule)
    {
        var days = new List<DayOfStarts>();
        foreach (var stretch in schedule.Stretches)
        {
            days.AddRange(
                Of(schedule, stretch.Members, stretch.Count, days.Count == 0 ? 0 : days[^1].Place + days[^1].Count, stretch.Weight)
            );
        }

        return days;
    }

    /// <summary>Of some real days, the first start with the most critical electric load.</summary>
    public static (DayOfStarts Start, double Kw) Heaviest(Site site, IEnumerable<DayOfStarts> days)
    {
        var loads = site
            .Nodes.Values.Where(node => node.Loads.ContainsKey(Carrier.Electricity))
            .Select(node => (Kw: node.Loads[Carrier.Electricity], Share: node.CriticalShare(Carrier.Electricity)))
            .ToList();
        return days.SelectMany(day => Enumerable.Range(0, day.Count).Select(day.Only))
            .Select(start => (Start: start, Kw: loads.Sum(load => load.Kw[start.Firsts[0]] * load.Share[start.Firsts[0]])))
            .MaxBy(each => each.Kw);
    }

    /// <summary>One start of a real day.</summary>
    public DayOfStarts Only(int start) => new([Firsts[0] + start], 1, Place + start, Share);

    /// <summary>Each of the real days that it stands for.</summary>
    public IEnumerable<DayOfStarts> RealDays() => Firsts.Select(first => this with { Firsts = [first], Share = Share / Firsts.Count });

    /// <summary>A series some steps after the first start, wrapping from the horizon's end to its start.</summary>
    public double At(Series series, int step, Timeline timeline)
    {
        var sum = 0.0;
        for (var i = 0; i < Firsts.Count && !series.IsConstant; i++)
        {
            sum += series[(Firsts[i] + step) % timeline.Steps];
        }

        return series.IsConstant ? series.Min : sum / Firsts.Count;
    }
}

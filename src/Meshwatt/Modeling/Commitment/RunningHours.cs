using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Commitment;

/// <summary>Keeps <c>max_hours_per_year</c>. Like units can take turns, so they share one allowance.</summary>
internal static class RunningHours
{
    public static void Limit(Design design, IReadOnlyList<Period> periods)
    {
        var timeline = design.Site.Timeline;
        var fleets = periods.SelectMany(period => period.Operation.Fleets).Where(units => units.Rules.MaxHoursPerYear is not null);
        foreach (var fleet in fleets.GroupBy(units => units.Name))
        {
            var (first, hours) = (fleet.First(), fleet.First().Rules.MaxHoursPerYear!.Value);
            foreach (var (i, year) in design.Schedule.Steps.Select(Year).Distinct().Index())
            {
                var family = first.Device.Family(
                    Invariant($"running_hours[{i}]"),
                    $"max_hours_per_year of {first.Device.Asset.Name} at {first.Device.Node}"
                );
                var sum = design.Problem.AddSum(family with { Limit = null }, price: null);
                foreach (var units in fleet)
                {
                    var period = units.Device.Period;
                    sum.Add(
                        period.Block,
                        period.Each(step => Year(period.HorizonStep(step)) == year ? period.WeightedHours : 0) * units.On,
                        1
                    );
                }

                var used =
                    i > 0 || design.Schedule.ReportsYear ? 0 : design.Settings.Boundary.Initial.HoursRun.GetValueOrDefault(fleet.Key);
                var left = (hours * first.Count) - used;
                design.Problem.Require(family, sum.Value <= (left.IsConstant ? (Linear)Math.Max(0, left.Constant(0)) : left));
            }
        }

        // A plan stands for one year, and a dispatch counts each calendar year by itself.
        int Year(int step) => design.Schedule.ReportsYear ? 0 : timeline[step].Year;
    }
}

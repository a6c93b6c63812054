using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Search;

/// <summary>
/// The min-max objective for a goal that holds in each of several years: it is only as strict as the worst of them allows.
/// </summary>
internal static class WorstYear
{
    /// <summary>Lets every year pass the goal's limit by the same amount, and minimises that.</summary>
    public static void Minimise(string goal, IReadOnlyList<SiteModel> years)
    {
        var problem = years[0].Problem;
        var excess = problem.Variable(new($"{goal}.worst"), new(SharedRole.Auxiliary, 1));
        problem.Minimise(excess);

        // A share is a sum of kWh in the model, so the same share is more of them in a year with more load.
        var mostKw = years.Max(MeanKw);
        foreach (var year in years)
        {
            if (year.Goals.FirstOrDefault(limit => limit.Key == goal)?.Row is { } index)
            {
                var (row, factor) = (problem.Shared.Rows[index], goal == GoalEquations.Renewable ? MeanKw(year) / mostKw : 1);
                problem.Shared.Rows[index] = row with
                {
                    Columns = [.. row.Columns, Problem.ColumnOf(excess)],
                    Factors = [.. row.Factors, -factor],
                };
            }
        }
    }

    private static double MeanKw(SiteModel year)
    {
        var (site, schedule) = (year.Design.Site, year.Design.Schedule);
        var loads = site.Nodes.Values.Select(node => node.Loads.GetValueOrDefault(Carrier.Electricity)).OfType<Series>();
        var weighted = loads.Sum(load => schedule.Values(load).Zip(schedule.Weights, (kw, weight) => kw * weight).Sum());
        return Math.Max(1, weighted / schedule.Weights.Sum());
    }
}

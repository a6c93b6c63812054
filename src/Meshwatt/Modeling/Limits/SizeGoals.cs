using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Limits;

/// <summary><c>min_new</c> and <c>max_new</c> as limits on the model.</summary>
internal static class SizeGoals
{
    private const string Least = "min_new.";
    private const string Most = "max_new.";

    /// <summary>Whether a goal's key is that of a limit on new sizes.</summary>
    public static bool Includes(string key) =>
        key.StartsWith(Least, StringComparison.Ordinal) || key.StartsWith(Most, StringComparison.Ordinal);

    public static IEnumerable<YearlyLimit> Require(Design design, Goals goals)
    {
        List<Linear> Sizes(string name) =>
            [
                .. design
                    .Assets.Where(asset => asset.Name == name)
                    .Select(asset => asset.Technology.Store is not null ? asset.NewKwh : asset.NewKw),
            ];
        YearlyLimit Keep(string key, double limit, Linear excess) =>
            MoneyGoals.Keep(design, key, limit, [excess]) with
            {
                Row = design.Problem.Shared.Rows.Count - 1,
            };
        foreach (var (name, least) in goals.MinNew.Where(each => Sizes(each.Key).Count > 0))
        {
            yield return Keep(Least + name, least, least - Linear.Sum(Sizes(name)));
        }

        foreach (var (name, most) in goals.MaxNew)
        {
            // With none allowed, the search need not try any.
            foreach (var size in Sizes(name).Where(size => most == 0 && !size.IsConstant && design.Settings.Penalties.MissedGoal is null))
            {
                design.Problem.Shared.Narrow(BoundChange.AtMost(Problem.ColumnOf(size), 0));
            }

            var limit = Keep(Most + name, most, Linear.Sum(Sizes(name)) - most);
            yield return most == 0 ? limit with { Row = null } : limit;
        }
    }

    /// <summary>Words for a least size that cannot be bought; null for any other goal.</summary>
    public static string? Missed(YearlyLimit goal, double excess) =>
        goal.Key.StartsWith(Least, StringComparison.Ordinal)
            ? Invariant($"goals.{goal.Key} asks for {goal.Limit:N0}, and the most that can be bought is about {goal.Limit - excess:N0}")
            : null;
}

using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Batches;

/// <summary>Where a sweep changes what is bought, or that it does not.</summary>
internal static class BreakEvenSection
{
    private const int MostInAnswer = 3;

    /// <summary>The sentences with which a sweep's answer starts; none for another batch.</summary>
    public static IEnumerable<string> Lead(BatchResult batch)
    {
        var plans = batch.Planned.Select(run => run.Plan!).Where(plan => plan.IsUsable).ToList();
        if (batch.Kind != BatchKind.Sweep || plans.Count < 2)
        {
            yield break;
        }

        if (Places(batch) is [_, ..] found)
        {
            var more = found.Count > MostInAnswer ? $"; and {Whole(found.Count - MostInAnswer)} more" : "";
            yield return $"Break-even: {string.Join("; ", found.Take(MostInAnswer).Select(Clause))}{more}.";
            if (batch is { FurtherRuns: null, IsDrawn: false })
            {
                yield return found.Count == 1 ? "--break-even places it more closely." : "--break-even places them more closely.";
            }

            yield break;
        }

        var bought = BatchSections
            .Technologies(batch)
            .Select(each => each.Name)
            .Where(name => plans.Exists(plan => plan.Buys(name)))
            .ToList();
        var changing = bought.FindAll(name => !plans.TrueForAll(plan => plan.Buys(name)));
        var shares = changing.Select(name => $"{name} in {Whole(plans.Count(plan => plan.Buys(name)))}");
        var same = bought.Count == 0 ? "no plan buys equipment" : $"every plan buys {List(bought, most: 6)}";
        yield return changing.Count == 0
            ? $"There is no break-even {Span(batch)}: {same}."
            : $"What is bought changes: {List(shares, most: 6)} of the {Count(plans.Count, "plan")}. "
                + "Vary one number at a time for a break-even.";
    }

    /// <summary>Null where the answer has them all.</summary>
    public static Section? Of(BatchResult batch) =>
        Places(batch) is { Count: > MostInAnswer } found
            ? new("Break-even", [new Bullets([.. found.Select(place => $"{Clause(place)}.")])])
            : null;

    /// <summary>Each interval of a key in which technologies enter or leave, with those changes in words.</summary>
    public static List<(string Key, double From, double To, string Changes)> Places(BatchResult batch)
    {
        var ordered = batch.BreakEvens.GroupBy(each => each.Key).SelectMany(key => key.OrderBy(each => each.From));
        var intervals = ordered.GroupBy(
            each => (each.Key, each.From, each.To),
            each => each.Enters ? $"{each.Technology} enters" : $"{each.Technology} leaves"
        );
        return [.. intervals.Select(same => (same.Key.Key, same.Key.From, same.Key.To, List(same)))];
    }

    private static string Clause((string Key, double From, double To, string Changes) place) =>
        Invariant($"{place.Changes} the plan as {place.Key} rises from {place.From:G10} to {place.To:G10}");

    private static string Span(BatchResult batch)
    {
        var runs = batch.Keys.Count == 1 ? batch.Searched().SelectMany(key => key) : [];
        var values = runs.Select(run => run.Values[0]).OrderBy(value => value.Number).ToList();
        return values is [var low, .., var high] ? $"from {low.Text} to {high.Text}" : "among these values";
    }
}

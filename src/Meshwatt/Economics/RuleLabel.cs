using Meshwatt.Cases;

namespace Meshwatt.Economics;

/// <summary>What an invoice calls a rule: its name, or else its days and hours.</summary>
internal static class RuleLabel
{
    /// <param name="title">The kind of charge.</param>
    /// <param name="rule">Null for a series of prices.</param>
    /// <param name="isRest">Whether earlier rules may have taken some of its times.</param>
    public static string Of(string title, PricedRule? rule, bool isRest)
    {
        var times = rule is null ? "" : rule.Name != "" ? rule.Name : Times(rule) is { Length: > 0 } own ? own : isRest ? "other times" : "";
        return times == "" ? title : $"{title}, {times}";
    }

    public static string Times(TimeRule rule)
    {
        var days = rule.Days switch
        {
            DayKinds.All => "",
            DayKinds.Weekdays => "weekdays",
            DayKinds.Weekends => "weekends",
            var some => string.Join('/', Enum.GetValues<DayKinds>().Where(kind => int.IsPow2((int)kind) && some.HasFlag(kind))),
        };
        return $"{days} {string.Join(" and ", rule.Hours?.Select(span => $"{Clock(span.From)}-{Clock(span.To)}") ?? [])}".Trim();
    }

    private static string Clock(double hour) => Invariant($"{(int)Math.Round(hour * 60) / 60:00}:{(int)Math.Round(hour * 60) % 60:00}");
}

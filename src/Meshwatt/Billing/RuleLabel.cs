using Meshwatt.Domain;

namespace Meshwatt.Billing;

/// <summary>What an invoice calls a rule: its name, or else its days and hours.</summary>
internal static class RuleLabel
{
    /// <param name="title">The kind of charge.</param>
    /// <param name="rule">Null for a series of prices.</param>
    /// <param name="month">The month billed, from 1 to 12.</param>
    /// <param name="isRest">Whether earlier rules took some of its times.</param>
    public static string Of(string title, PricedRule? rule, int month, bool isRest)
    {
        var times = rule switch
        {
            null => "",
            { Table: { } table } when Times(table.Weekdays[month - 1], table.Weekends[month - 1]) is { Length: > 0 and < 30 } hours =>
                $"{rule.Name} ({hours})",
            { Name.Length: > 0 } => rule.Name,
            _ when Times(rule) is { Length: > 0 } own => own,
            _ => isRest ? "other times" : "",
        };
        return times == "" ? title : $"{title}, {times}";
    }

    private static string Times(TimeRule rule)
    {
        var days = rule.Days switch
        {
            DayKinds.All => "",
            DayKinds.Weekdays => "weekdays",
            DayKinds.Weekends => "weekends",
            var some => string.Join('/', Enum.GetValues<DayKinds>().Where(kind => int.IsPow2((int)kind) && some.HasFlag(kind))),
        };
        var hours = string.Join(" and ", rule.Hours?.Select(span => $"{Clock(span.From)}-{Clock(span.To)}") ?? []);
        var except = rule.Except is not null && Times(rule.Except) is { Length: > 0 } left ? $"except {left}" : "";
        return string.Join(' ', new[] { days, hours, except }.Where(part => part != ""));
    }

    private static string Times(int weekdays, int weekends)
    {
        if (weekdays == weekends)
        {
            return Spans(weekdays);
        }

        (string Name, int Hours)[] kinds = [("weekdays", weekdays), ("weekends", weekends)];
        return string.Join(", ", kinds.Where(days => days.Hours != 0).Select(days => $"{days.Name} {Spans(days.Hours)}".Trim()));
    }

    /// <summary>The runs of hours in a day's bits, which may wrap; nothing for all of them.</summary>
    private static string Spans(int bits)
    {
        bool Has(int hour) => (bits & (1 << ((hour + 24) % 24))) != 0;
        int EndOf(int from) => ((Enumerable.Range(from, 24).First(hour => !Has(hour)) - 1) % 24) + 1;
        var starts = Enumerable.Range(0, 24).Where(hour => Has(hour) && !Has(hour - 1));
        return string.Join(", ", starts.Select(from => Invariant($"{from}-{EndOf(from)}")));
    }

    private static string Clock(double hour) => Invariant($"{(int)Math.Round(hour * 60) / 60:00}:{(int)Math.Round(hour * 60) % 60:00}");
}

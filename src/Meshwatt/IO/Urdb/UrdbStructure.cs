using Meshwatt.Domain;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Urdb;

/// <summary>A rate structure: periods, each a list of tiers, and the tables that say when each period applies.</summary>
internal sealed class UrdbStructure
{
    private const int AllHours = (1 << 24) - 1;

    private readonly UrdbValue record;
    private readonly UrdbValue source;

    private UrdbStructure(UrdbValue record, UrdbValue source) =>
        (this.record, this.source, Periods) = (record, source, [.. source.Items.Select(TiersOf)]);

    public IReadOnlyList<IReadOnlyList<UrdbValue>> Periods { get; }

    /// <summary>Null where the record has no such field, or an empty one.</summary>
    public static UrdbStructure? Of(UrdbValue record, string field) =>
        record[field] is { Items.Count: > 0 } source ? new(record, source) : null;

    public static IReadOnlyList<UrdbValue> Twelve(UrdbValue list) =>
        list.Items is { Count: 12 } months ? months : throw list.Bad($"must have 12 months, but has {list.Items.Count}");

    /// <summary>A tier's rate plus its adjustment.</summary>
    public static double Price(UrdbValue tier) => Math.Round((tier["rate"]?.Number ?? 0) + (tier["adj"]?.Number ?? 0), 12);

    /// <summary>A period's tiers, which all end in one unit. Neighbours at one price are joined.</summary>
    public IReadOnlyList<Tier> Tiers(int period)
    {
        var (given, tiers) = (Periods[period], new List<Tier>());
        if (given.Count == 0)
        {
            throw source.Bad($"has no price for period {period + 1}, which its schedule uses");
        }

        foreach (var (i, tier) in given.Index())
        {
            var (edge, rate) = (tier["max"]?.Number, Price(tier));
            var isLast = i == given.Count - 1 || edge >= Tier.Endless;
            if (!isLast && !(edge > (tiers.LastOrDefault()?.UpTo ?? 0)))
            {
                throw tier.Bad(
                    $"needs a max in tier {i + 1} of period {period + 1} that is above the one before, since max is where a tier ends"
                );
            }

            if (tiers.Count > 0 && tiers[^1].Rate == rate)
            {
                tiers.RemoveAt(tiers.Count - 1);
            }

            tiers.Add(new() { UpTo = isLast ? null : edge, Rate = rate });
            if (isLast)
            {
                break;
            }
        }

        return tiers;
    }

    /// <summary>The periods in use, each with its hours, from two tables of 12 months by 24 hours.</summary>
    public IReadOnlyList<(int Period, HourTable Table)> Hours(string weekdayField, string weekendField)
    {
        var (weekdays, weekends) = (Table(weekdayField), Table(weekendField));
        static int[] Bits(int[][] table, int period) =>
            [.. table.Select(month => Enumerable.Range(0, 24).Sum(hour => month[hour] == period ? 1 << hour : 0))];
        return
        [
            .. weekdays
                .Concat(weekends)
                .SelectMany(month => month)
                .Distinct()
                .Order()
                .Select(period => (period, new HourTable(Bits(weekdays, period), Bits(weekends, period)))),
        ];
    }

    /// <summary>The period of each month.</summary>
    public int[] Months(string field) =>
        record[field] is { } list ? [.. Twelve(list).Select(Period)] : [.. Enumerable.Repeat(OnlyPeriod(field), 12)];

    /// <summary>The months in which a table has any hour, and the table itself unless it holds all of theirs.</summary>
    public static (int[] Months, HourTable? Table) Simplify(HourTable table)
    {
        int[] months = [.. Enumerable.Range(1, 12).Where(month => (table.Weekdays[month - 1] | table.Weekends[month - 1]) != 0)];
        return (months, months.All(month => (table.Weekdays[month - 1] & table.Weekends[month - 1]) == AllHours) ? null : table);
    }

    /// <summary>The bulk download wraps each period's list in an object.</summary>
    private static IReadOnlyList<UrdbValue> TiersOf(UrdbValue period)
    {
        var tiers = (period.Fields.FirstOrDefault(entry => entry.Key.EndsWith("tiers", StringComparison.Ordinal)).Value ?? period).Items;
        return tiers.FirstOrDefault(tier => tier.Json.ValueKind != System.Text.Json.JsonValueKind.Object) is { } odd
            ? throw odd.Bad("must hold tiers such as {\"rate\": 0.1}")
            : tiers;
    }

    private int[][] Table(string field) =>
        record[field] is { } table
            ?
            [
                .. Twelve(table)
                    .Select(month =>
                        month.Items is { Count: 24 } hours
                            ? hours.Select(Period).ToArray()
                            : throw month.Bad($"must have 24 hours in each month, but one has {month.Items.Count}")
                    ),
            ]
            : [.. Enumerable.Repeat(Enumerable.Repeat(OnlyPeriod(field), 24).ToArray(), 12)];

    private int OnlyPeriod(string field) =>
        Periods.Count == 1 ? 0 : throw source.Bad($"has {Periods.Count} periods, but there is no {field} to say when they apply");

    private int Period(UrdbValue value) =>
        value.Number is var number && double.IsInteger(number) && number >= 0 && number < Periods.Count
            ? (int)number
            : throw value.Bad(Invariant($"names period {number}, but those of {source.Name} are numbered from 0 to {Periods.Count - 1}"));
}

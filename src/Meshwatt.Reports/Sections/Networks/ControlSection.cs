using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Networks;

/// <summary>What the taps and switched shunts do in the exact power flow.</summary>
internal static class ControlSection
{
    /// <param name="result">A result; its run through the whole year is shown where it has one.</param>
    public static Section? Of(StudyResult result)
    {
        if ((result.Year?.Ac ?? result.AcFlow) is not { } ac || ac.Taps.Count + ac.Shunts.Count == 0)
        {
            return null;
        }

        Table[] tables =
        [
            new(
                [new("Tap changer"), new("Lowest position", true), new("Highest", true), new("Moves", true), new("Hours at an end", true)],
                [.. ac.Taps.Select(Row)]
            ),
            new([new("Switched shunt"), new("Hours on", true), new("Switchings", true)], [.. ac.Shunts.Select(Row)]),
        ];
        return new("Voltage control", [.. tables.Where(table => table.Rows.Count > 0)]);
    }

    private static string[] Row(TapUse tap) =>
        [tap.Name, Whole(tap.MinPosition), Whole(tap.MaxPosition), Whole(tap.Moves), Amount(tap.HoursAtEnd)];

    private static string[] Row(ShuntUse shunt) => [shunt.Name, Amount(shunt.HoursOn), Whole(shunt.Switchings)];
}

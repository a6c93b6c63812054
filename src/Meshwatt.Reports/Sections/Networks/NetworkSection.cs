using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Networks;

/// <summary>The extremes of the exact power flow, worst first.</summary>
internal static class NetworkSection
{
    /// <param name="result">A result; its run through the whole year is shown where it has one.</param>
    /// <param name="most">How many buses, and how many branches, to list.</param>
    public static Section? Of(StudyResult result, int most)
    {
        if ((result.Year?.Ac ?? result.AcFlow) is not { Branches.Count: > 0 } ac)
        {
            return null;
        }

        var band = result.Site.Network.Voltage;
        var buses = ac.Buses.OrderBy(bus => Math.Min(bus.MinVoltage - band.Min, band.Max - bus.MaxVoltage)).Take(most);
        var branches = ac.Branches.OrderByDescending(branch => branch.MaxLoading).ThenByDescending(branch => branch.MaxKva).Take(most);
        var steps = result.Year is null ? "every modelled step" : "every step of the year";
        var mostError = Math.Ceiling(ac.MaxVoltageError * 1e5) / 1e5;
        var error = ac.MaxVoltageError > 0 ? $" The optimiser's own voltages are within {Fixed(mostError, 5)} pu of these." : "";
        var method = $"From the exact AC power flow of {steps}. Voltages must stay within {Range(band.Min, band.Max)} pu.{error}";
        Column[] busColumns =
        [
            new(Heading("Bus", ac.Buses.Count, most)),
            new("Lowest pu", true),
            new("At"),
            new("Highest pu", true),
            new("At"),
        ];
        Column[] branchColumns =
        [
            new(Heading("Branch", ac.Branches.Count, most)),
            new("Highest kVA", true),
            new("Loading", true),
            new("At"),
            new("Losses, kWh", true),
        ];
        return new(
            "Network",
            [new Paragraph(method), new Table(busColumns, [.. buses.Select(Row)]), new Table(branchColumns, [.. branches.Select(Row)])]
        );
    }

    private static string[] Row(BusExtremes bus) => [bus.Name, Fixed(bus.MinVoltage, 4), bus.MinAt, Fixed(bus.MaxVoltage, 4), bus.MaxAt];

    private static string[] Row(BranchExtremes branch)
    {
        var loading = branch.MaxLoading is { } share ? $"{Fixed(100 * share, 1)}%" : "";
        return [branch.Name, Fixed(branch.MaxKva, 1), loading, branch.MaxAt, Fixed(branch.LossKwh, 1)];
    }

    private static string Heading(string noun, int count, int most) =>
        count > most ? $"{noun} (worst {Whole(most)} of {Whole(count)})" : noun;
}

using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>A case's settings in words, defaults included.</summary>
internal static class CaseFacts
{
    public static Fact Time(Timeline timeline)
    {
        var clocks = timeline.Zone is { } zone ? $"in {zone.Id}" : "without clock changes";
        return new(
            "Time",
            $"{Count(timeline.Steps, "step")} of {Count(timeline.StepMinutes, "minute")} from {timeline.Label(0)}, {clocks}"
        );
    }

    public static IReadOnlyList<Fact> Basics(Site site, string replay = "the design is then run through every day")
    {
        var days = site.Time.Days switch
        {
            DayChoice.Typical => $"typical days of each month; {replay}",
            DayChoice.Medoids medoids => $"{Count(medoids.PerMonth, "medoid")} for each month, and peak days; {replay}",
            DayChoice.Given given => $"{Count(given.Days.Count, "given day")}, weighted to {Amount(given.Days.Sum(day => day.Weight))}",
            _ => site.Timeline.TimesPerYear == 1 ? "all" : $"all, counted {Amount(site.Timeline.TimesPerYear)} times to make a year",
        };
        var carbon = site.Finance.Co2PricePerKg > 0 ? $"{Amount(site.Finance.Co2PricePerKg)} {site.Currency} per kg" : "no price";
        var cap = site.Goals.MaxCo2Kg is { } kg ? $"at most {Whole(kg)} kg a year" : "no cap";
        return
        [
            Time(site.Timeline),
            new("Days", days),
            .. site.Stages.Count == 0
                ? []
                : (Fact[])
                    [
                        new(
                            "Expansion",
                            $"stages in year{(site.Stages.Count > 1 ? "s" : "")} {List(site.Stages.Select(stage => Whole(stage.Year)), most: 10)}, "
                                + $"with loads growing {Percent(site.Expansion!.LoadGrowth, 3)} a year; the figures here are year 1's"
                        ),
                    ],
            new(
                "Money",
                $"{site.Currency}, discounted at {Percent(site.Finance.DiscountRate, 3)} a year{(site.Finance.Years is { } years ? $" over {Count(years, "year")}, taxed at {Percent(site.Finance.TaxRate, 3)}" : "")}"
            ),
            new("CO2", $"{carbon}, {cap}"),
            .. GoalSection.Asked(site.Goals),
            .. site.Assumptions.Select(assumption => new Fact(assumption.Key, assumption.Text)),
        ];
    }

    public static IReadOnlyList<Fact> Prices(Site site) =>
        [
            .. site.Tariffs.Select(tariff => new Fact($"Tariff {tariff.Key}", tariff.Value.Description)),
            .. site.Fuels.Select(fuel => new Fact($"Fuel {fuel.Key}", Describe(fuel.Value))),
        ];

    private static string Describe(Fuel fuel) =>
        (
            fuel.Unit == FuelUnit.Kwh
                ? ""
                : $"{Range(fuel.Content * fuel.Price.Min, fuel.Content * fuel.Price.Max)} per {fuel.UnitName}, which is "
        )
        + $"{Range(fuel.Price.Min, fuel.Price.Max)} per kWh; {(fuel.FixedPerMonth > 0 ? $"{Amount(fuel.FixedPerMonth)} a month; " : "")}{Amount(fuel.Co2KgPerKwh)} kg CO2 per kWh";
}

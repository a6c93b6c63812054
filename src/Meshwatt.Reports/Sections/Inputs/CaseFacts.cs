using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Inputs;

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

    public static IReadOnlyList<Fact> Basics(Site site, bool isScreening = false)
    {
        var all = site.Timeline.TimesPerYear == 1 ? "all" : $"all, counted {Amount(site.Timeline.TimesPerYear)} times to make a year";
        var sample = site.Time.Days switch
        {
            DayChoice.Medoids medoids => $"{Count(medoids.PerMonth, "medoid")} for each month, and peak days",
            DayChoice.Given given => $"{Count(given.Days.Count, "given day")}, weighted to {Amount(given.Days.Sum(day => day.Weight))}",
            _ => "typical days of each month",
        };
        var days = site.Time.Days switch
        {
            _ when isScreening => $"{all}; the design was sought on {sample}",
            DayChoice.Picked => $"{all}; the search begins on {sample}",
            DayChoice.Given => sample,
            _ => all,
        };
        var carbon = site.Finance.Co2PricePerKg > 0 ? $"{Amount(site.Finance.Co2PricePerKg)} {site.Currency} per kg" : "no price";
        var cap = site.Goals.MaxCo2Kg is { } kg ? $"at most {Whole(kg)} kg a year" : "no cap";
        return
        [
            Time(site.Timeline),
            new("Days", days),
            .. Expansion(site),
            Money(site),
            new("CO2", $"{carbon}, {cap}"),
            .. GoalSection.Asked(site.Goals),
            .. Assumptions(site),
        ];
    }

    public static IEnumerable<Fact> Assumptions(Site site) => site.Assumptions.Select(each => new Fact(each.Key, each.Text));

    public static IReadOnlyList<Fact> Prices(Site site) =>
        [
            .. site.Tariffs.Select(tariff => Tariff(site, tariff.Key)),
            .. site.Fuels.Select(fuel => new Fact($"Fuel {fuel.Key}", Describe(fuel.Value))),
        ];

    public static Fact Tariff(Site site, string name) => new($"Tariff {name}", site.Tariffs[name].Description);

    private static Fact[] Expansion(Site site)
    {
        if (site.Stages.Count == 0)
        {
            return [];
        }

        var noun = site.Stages.Count > 1 ? "years" : "year";
        var years = List(site.Stages.Select(stage => Whole(stage.Year)), most: 10);
        var growth = Percent(site.Expansion!.LoadGrowth, 3);
        return [new("Expansion", $"stages in {noun} {years}, with loads growing {growth} a year; the figures here are year 1's")];
    }

    private static Fact Money(Site site)
    {
        var finance = site.Finance;
        var period = finance.Years is { } years ? $" over {Count(years, "year")}, taxed at {Percent(finance.TaxRate, 3)}" : "";
        return new("Money", $"{site.Currency}, discounted at {Percent(finance.DiscountRate, 3)} a year{period}");
    }

    private static string Describe(Fuel fuel)
    {
        string Price(double kwh) => Range(kwh * fuel.Price.Min, kwh * fuel.Price.Max);
        var perUnit = fuel.Unit == FuelUnit.Kwh ? "" : $"{Price(fuel.Content)} per {fuel.UnitName}, which is ";
        var fixedCharge = fuel.FixedPerMonth > 0 ? $"{Amount(fuel.FixedPerMonth)} a month; " : "";
        return $"{perUnit}{Price(1)} per kWh; {fixedCharge}{Amount(fuel.Co2KgPerKwh)} kg CO2 per kWh";
    }
}

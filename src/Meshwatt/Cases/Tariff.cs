namespace Meshwatt.Cases;

internal sealed record Tariff : IChecked
{
    [Key("The price of an imported kWh: a series, or rules of which the first that matches applies.")]
    public Prices Energy { get; init; } = new(0, []);

    [Key("Charges on each month's highest import, one for each rule.")]
    public IReadOnlyList<DemandRule> Demand { get; init; } = [];

    [Key("A fixed charge for each month.", Allow = Allowed.NotNegative)]
    public double FixedPerMonth { get; init; }

    [Key("What an exported kWh earns: a series or rules. Without it nothing may be exported.")]
    public Prices? Export { get; init; }

    public void Check(Site site, IFindings findings)
    {
        var timeline = site.Timeline;
        foreach (var (key, rules) in new[] { ("energy", Energy.Rules), ("export", Export?.Rules ?? []) }.Where(prices => prices.Item2.Count > 0))
        {
            // Months outside 1 to 12 have their own message, and explain any gap.
            EnergyRule[] ordered = [.. rules];
            int[] chosen = [.. Enumerable.Range(0, timeline.Steps).Select(step => Array.FindIndex(ordered, rule => rule.Applies(timeline, step)))];
            if (key == "energy" && Array.IndexOf(chosen, -1) is >= 0 and var gap && rules.All(rule => rule.HasSoundMonths))
            {
                findings.Error(key, $"no energy rule covers {timeline[gap].DayOfWeek} {timeline.Label(gap)}; end the list with a rule for all other times, such as {{rate: 0.1}}");
            }

            foreach (var i in Enumerable.Range(0, rules.Count).Except(chosen))
            {
                // A last rule for all other times is a safeguard, even where the others leave it nothing.
                var isSafeguard = i == rules.Count - 1 && rules[i] is { Months: null, Hours: null, Days: DayKinds.All };
                if (!isSafeguard && Enumerable.Range(0, timeline.Steps).Any(step => rules[i].Applies(timeline, step)))
                {
                    findings.Warning($"{key}.{i}", "this rule never applies, since earlier ones take all its times; the first that matches wins, so move it up");
                }
            }
        }
    }
}

/// <summary>The price of a kWh in each step, and the rules that it came from, if any.</summary>
internal sealed record Prices(Series PerKwh, IReadOnlyList<EnergyRule> Rules);

internal sealed record EnergyRule : TimeRule
{
    [Key("The price per kWh.", Required = true)]
    public double Rate { get; init; }
}

internal sealed record DemandRule : TimeRule
{
    [Key("The price per kW and month.", Allow = Allowed.NotNegative, Required = true)]
    public double Rate { get; init; }
}

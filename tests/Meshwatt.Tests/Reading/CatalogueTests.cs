using Meshwatt.IO.Cases;
using Meshwatt.Technologies;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class CatalogueTests
{
    [Fact]
    public void Every_entry_is_a_sound_candidate_whose_source_is_said()
    {
        string[] names = [.. Catalogue.Entries.Select(entry => entry.Name)];

        var site = Parse(
            "format: 1\ntime: {hours: 24}\nweather: {latitude: 40}\nfuels: {gas: {price: 0.03}, diesel: {price: 0.1}}\ntechnologies:\n"
                + string.Concat(names.Select(name => $"  {name}: {{catalogue: {name}}}\n"))
                + $"nodes: {{a: {{candidates: [{string.Join(", ", names)}]}}}}"
        );

        Assert.Empty(site.Warnings);
        Assert.All(names, name =>
            Assert.Matches(
                @"US dollars from .+, 20\d\d$",
                site.Assumptions.Single(assumption => assumption.Key == $"Catalogue {name}").Text
            )
        );
    }

    [Fact]
    public void The_docs_list_every_entry_as_it_is()
    {
        var rows = File.ReadAllLines(Path.Combine(Places.Root, "docs", "catalogue.md"));
        static string Keys(CatalogueEntry entry) => string.Join(", ", entry.Keys.Select(key => $"{key.Key}: {key.Value}"));

        Assert.All(Catalogue.Entries, entry =>
            Assert.Contains(rows, row =>
                row.StartsWith($"| `{entry.Name}` | `{Keys(entry)}` |", StringComparison.Ordinal)
                && row.EndsWith(FormattableString.Invariant($"| {entry.Year} |"), StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_key_beside_the_entry_overrides_it()
    {
        var site = Parse(Sound, "technologies.store={catalogue: battery, cost_per_kwh: 200, min_soc: null}");
        var battery = (Battery)site.Technologies["store"];

        Assert.Equal((200, 910, 0), (battery.CostPerKwh, battery.CostPerKw, battery.MinSoc));
        Assert.DoesNotContain("cost_per_kwh", Assert.Single(site.Assumptions).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Dollars_in_another_currency_are_warned_of() =>
        Assert.Contains(
            "without conversion",
            Assert.Single(Parse(Sound, "currency=EUR", "technologies.store={catalogue: battery}").Warnings).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("{catalogue: batery}", "did you mean 'battery'")]
    [InlineData("{catalogue: battery, type: pv}", "is of type battery")]
    [InlineData("{catalogue: diesel-generator}", "there is no fuel 'diesel'")]
    public void A_mistaken_entry_is_refused(string technology, string words) =>
        Assert.Contains(words, Assert.Single(Mistakes(Sound, $"technologies.store={technology}")).Message, StringComparison.Ordinal);
}

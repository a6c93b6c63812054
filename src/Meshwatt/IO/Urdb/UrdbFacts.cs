using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Urdb;

/// <summary>Says what a URDB file holds: a rate's charges, or the list of its rates.</summary>
internal static class UrdbFacts
{
    private const string Kind = "URDB tariff file";

    public static bool Recognises(string text) => UrdbFile.Recognises(text);

    public static FileFacts Describe(string path) =>
        UrdbFile.Read(path, file => file.Rates is [var only] ? One(only) : Several(file.Rates));

    /// <summary>The charges of one rate.</summary>
    public static FileFacts Of(UrdbRate rate, Tariff tariff, IReadOnlyList<string> warnings)
    {
        var charges = TariffWords
            .Of(tariff)
            .Select(part => new FileFact(part.Key, part.Label, part.Text.Replace($"{part.Key} ", "", StringComparison.Ordinal)));
        return new(Kind, [new("rate", "Rate", rate.Summary), .. charges], [.. warnings]);
    }

    private static FileFacts One(UrdbRate rate)
    {
        var (tariff, warnings) = Import(rate);
        var facts = Of(rate, tariff, warnings);
        return facts with { Facts = [Count(1), .. facts.Facts] };
    }

    private static FileFacts Several(IReadOnlyList<UrdbRate> rates) =>
        new(
            Kind,
            [
                Count(rates.Count),
                .. rates.Select(
                    (rate, i) =>
                        new FileFact(
                            Invariant($"rate_{i + 1}"),
                            Invariant($"Rate {i + 1}"),
                            rate.Summary + (Refusal(rate) is { } reason ? $". Refused: {reason}" : "")
                        )
                ),
                new("choice", "To choose one", "write urdb: {file: FILE, label: ...} in the tariff, or name or date in place of label"),
            ],
            []
        );

    private static string? Refusal(UrdbRate rate)
    {
        try
        {
            _ = Import(rate);
            return null;
        }
        catch (BadInputException error)
        {
            return error.Message.Split(';')[0];
        }
    }

    /// <summary>Any year serves, since only the rules are described.</summary>
    private static (Tariff Tariff, IReadOnlyList<string> Warnings) Import(UrdbRate rate) =>
        UrdbTariff.Read(rate, new(), new HashSet<string>(), new(new(2017, 1, 1, 0, 0), 1, 60));

    private static FileFact Count(int rates) => new("rates", "Rates", Invariant($"{rates}"), rates);
}

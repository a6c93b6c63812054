using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The limits that hold a plan back, and how much cheaper what it leaves out would have to be.</summary>
internal static class WhySection
{
    public const string Title = "Why this plan";
    private const int MostInTerminal = 4;
    private const int MostOnPage = 60;

    public static Section? Brief(PlanResult result)
    {
        if (result.Why is not { } why || why.Limits.Count + why.Rejected.Count == 0)
        {
            return null;
        }

        // One line for each technology, at the place where it comes nearest to paying.
        var nearest = why.Rejected.Where(rejection => rejection.Cut is not null).DistinctBy(rejection => rejection.Name).ToList();
        var lumpy = nearest.FindAll(rejection => rejection is { Cut: 0, Basis: CutBasis.Margin }) is [_, _, ..] several ? several : [];
        var limits = why.Limits.OrderBy(limit => limit.Worth == 0).ToList();
        List<string> lines =
        [
            .. limits
                .Take(MostInTerminal)
                .Select(limit =>
                    limit.Worth switch
                    {
                        null => $"{Capital(limit.Name)} binds.",
                        0 => $"{Capital(limit.Name)} is reached, but easing it alone saves nothing.",
                        { } worth => $"{Capital(limit.Name)} binds: easing it saves up to {Rough(worth)} {Money(result)} per {limit.Per}.",
                    }
                ),
            .. lumpy.Count == 0
                ? []
                : new[]
                {
                    $"Not bought, though their first kW would pay: {List(lumpy.Select(Name))}. "
                        + "Fixed costs, unit sizes or the gap keep them out.",
                },
            .. nearest.Except(lumpy).Take(MostInTerminal).Select(rejection => $"Not bought: {Name(rejection)} {Verdict(rejection)}."),
        ];
        var (rest, hint) = (why.Limits.Count + why.Rejected.Count - lines.Count - Math.Max(0, lumpy.Count - 1), Hint(why));
        string[] ending =
        [
            .. rest > 0 ? [$"report.html has {Whole(rest)} more."] : Array.Empty<string>(),
            .. hint is null ? [] : new[] { hint },
        ];
        return new(Title, [new Bullets(lines), .. ending.Length > 0 ? [new Paragraph(string.Join(' ', ending))] : Array.Empty<Block>()]);
    }

    public static Section? Full(PlanResult result) => Of(result, MostOnPage);

    public static Section? Of(PlanResult result, int most) =>
        result.Why is not { } why
            ? null
            : new(
                Title,
                [.. Limits(why, Money(result), most), .. Rejected(why, most), .. Caveats(result, why).Select(text => new Paragraph(text))]
            );

    /// <summary>How far the figures can be trusted, and which way they err.</summary>
    private static IEnumerable<string> Caveats(PlanResult result, WhyReport why)
    {
        string?[] all =
        [
            why.Limits.Any(limit => limit.Worth is not null)
                ? "A limit's saving is that of its first step, on the modelled days, with sizes free to follow "
                    + "but no new kind of equipment or whole unit. "
                    + "Further steps save less, and where two limits bind together, easing one alone may save nothing. "
                    + "A large step that lets in new equipment can save more."
                : null,
            result.Runs.Count > 1
                ? "A limit or price is eased in every stage and scenario at once, unless its name says which."
                    + (result.Risk is { Weight: > 0 } ? " Savings are in the objective, with its weight on the dearest futures." : "")
                : null,
            why.Rejected.Any(rejection => rejection.Basis == CutBasis.Margin)
                ? "A cut by the first kW values a sliver beside what the plan buys. A fixed cost or a whole unit needs a deeper cut; "
                    + "taking the place of one of the plan's units can need less."
                : null,
            why.Rejected.Any(rejection => rejection.Basis == CutBasis.Trial)
                ? "A cut by a trial design is enough for that design to cost no more than the plan. "
                    + "Planning afresh may find one that needs less."
                : null,
            why.HasFractionalUnits
                ? "Units were run in fractions here, which flatters equipment with a least load or a cost of starting."
                : null,
            Hint(why),
        ];
        return all.OfType<string>();
    }

    private static string Money(PlanResult result) => $"{result.Site.Currency} {CostSection.Basis(result)}";

    private static string Name(Rejection rejection) =>
        rejection.Name
        + (rejection.Node is null ? "" : $" at {rejection.Node}")
        + (rejection is { Year: { } year, Cut: < 1 } ? Invariant($" in year {year}") : "");

    private static string Basis(Rejection rejection) =>
        rejection.Basis switch
        {
            CutBasis.Margin => "the first kW",
            CutBasis.Trial => "a trial design",
            _ => "",
        };

    private static string? Hint(WhyReport why) =>
        why.Precision switch
        {
            WhyPrecision.None =>
                "The limits and candidates were not priced, since the study was stopped first or the solver could not price them.",
            WhyPrecision.Partial => "In a model this large, only goals, caps and roofs are priced, and those roughly; "
                + "plan --why takes longer, and prices ratings, bands and candidates too.",
            _ when why.IsCutShort => "The study was stopped, on request or by its --time-limit, before "
                + (why.Precision == WhyPrecision.Rough ? "these rough estimates were refined." : "every candidate was tried in a design."),
            WhyPrecision.Rough => why.IsFull
                ? "These are rough estimates: the prices were still moving when their rounds ran out."
                : "These are rough estimates; plan --why takes longer and refines them.",
            _ when why.Rejected.All(rejection => rejection.Cut is not null) => null,
            _ => why.IsFull
                ? "For a candidate that is not priced, no design near the plan was found that keeps the case's limits."
                : "Some candidates were not priced; plan --why tries each in a design.",
        };

    private static IEnumerable<Block> Limits(WhyReport why, string money, int most) =>
        why.Limits.Count == 0
            ? why.Precision is WhyPrecision.None or WhyPrecision.Partial
                ? []
                : [new Paragraph("No goal, cap, roof, rating or band holds the plan back at the margin: it follows from the prices.")]
            :
            [
                new Paragraph("These limits hold the plan back."),
                new Table(
                    [new("Limit"), new($"Easing it saves up to, {money}", IsNumber: true), new("For each")],
                    [
                        .. why
                            .Limits.Take(most)
                            .Select(limit =>
                                new[]
                                {
                                    Capital(limit.Name),
                                    limit.Worth is { } worth ? Rough(worth) : "not known",
                                    limit.Worth is null ? "" : limit.Per!,
                                }
                            ),
                    ]
                ),
                .. More(why.Limits.Count - most),
            ];

    private static IEnumerable<Block> Rejected(WhyReport why, int most) =>
        why.Rejected.Count == 0
            ? []
            :
            [
                new Paragraph("These candidates are not bought. Each would pay if its capital costs alone fell by about this much."),
                new Table(
                    [new("Candidate"), new("Cheaper by", IsNumber: true), new("Judged by"), new("Size tried", IsNumber: true), new("Note")],
                    [
                        .. why
                            .Rejected.Take(most)
                            .Select(rejection =>
                                new[]
                                {
                                    Name(rejection),
                                    rejection.Cut is { } cut and < 1 ? Share(cut) : "",
                                    Basis(rejection),
                                    rejection.Cut >= 1 ? ""
                                    : rejection.Kwh is { } kwh ? $"{Rough(kwh)} kWh"
                                    : rejection.Kw is { } kw ? $"{Rough(kw)} kW"
                                    : "",
                                    rejection.Cut is null or 0 or >= 1 ? Verdict(rejection) : "",
                                }
                            ),
                    ]
                ),
                .. More(why.Rejected.Count - most),
            ];

    private static Block[] More(int count) => count > 0 ? [new Paragraph($"result.json and report.xlsx have {Whole(count)} more.")] : [];

    private static string Verdict(Rejection rejection) =>
        rejection switch
        {
            { Cut: null } => "was not priced",
            { Cut: >= 1 } => "would not pay beside this plan even if it were free",
            { Cut: 0, Basis: CutBasis.Margin } => "pays on its first kW, so its fixed cost, its unit size or the gap keeps it out",
            { Cut: 0 } => "pays already, by less than the plan's gap",
            { Cut: { } cut } =>
                $"would have to be about {Share(cut)} cheaper{(rejection.Basis == CutBasis.Margin ? " for its first kW to pay" : "")}",
        };

    private static string Share(double cut) => Percent(cut, cut is < 0.01 or > 0.99 ? 1 : 0);

    /// <summary>To three figures, since a fourth would claim too much.</summary>
    private static string Rough(double value) =>
        value > 0 && Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) is var step ? Amount(Math.Round(value / step) * step) : "0";

    /// <summary>Keys of the case keep their spelling.</summary>
    private static string Capital(string limit) => limit.StartsWith("the ", StringComparison.Ordinal) ? "T" + limit[1..] : limit;
}

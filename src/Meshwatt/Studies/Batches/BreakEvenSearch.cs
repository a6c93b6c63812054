using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>
/// Finds the neighbouring values of a key between which a technology starts or stops being bought, and closes in on the change by halving.
/// </summary>
internal static class BreakEvenSearch
{
    /// <summary>Near its break-even a technology saves next to nothing, so a wide gap hides it.</summary>
    public const double UsualGap = 1e-4;

    /// <summary>The two values end within this share of each other.</summary>
    private const double Precision = 0.01;

    /// <summary>Ends a search for a change that lies at 0.</summary>
    private const int MostHalvings = 16;

    /// <param name="sweep">Its runs that change one key to a number are read.</param>
    /// <param name="plan">Plans one further value; null to read the sweep's own runs only.</param>
    public static BatchResult Add(BatchResult sweep, Func<Setting, BatchRun>? plan)
    {
        var (further, warnings) = (new OrderedDictionary<Setting, BatchRun>(), new List<string>());
        BatchRun PlanOnce(Setting value) => further.TryGetValue(value, out var run) ? run : further[value] = plan!(value);
        var found = Brackets(sweep).Select(bracket => plan is null ? bracket : Narrow(bracket, PlanOnce, warnings)).ToList();
        return sweep with
        {
            BreakEvens = found,
            FurtherRuns = plan is null ? null : [.. further.Values.Where(run => run.Plan is not null)],
            Warnings = [.. sweep.Warnings, .. warnings.Distinct()],
        };
    }

    private static IEnumerable<BreakEven> Brackets(BatchResult sweep) =>
        from key in sweep.Searched()
        let runs = key.Select(run => (Value: run.Values[0].Number!.Value, Plan: run.Plan!)).OrderBy(run => run.Value).ToList()
        from pair in runs.Zip(runs.Skip(1))
        from technology in pair.First.Plan.Sizes.Concat(pair.Second.Plan.Sizes).Select(size => size.Technology).Distinct()
        where pair.First.Plan.Buys(technology) != pair.Second.Plan.Buys(technology)
        select new BreakEven(technology, key.Key, pair.Second.Plan.Buys(technology), pair.First.Value, pair.Second.Value);

    private static BreakEven Narrow(BreakEven bracket, Func<Setting, BatchRun> plan, List<string> warnings)
    {
        static bool IsWide(BreakEven span) => span.To - span.From > Precision * Math.Max(Math.Abs(span.From), Math.Abs(span.To));
        for (var i = 0; i < MostHalvings && IsWide(bracket); i++)
        {
            var middle = Middle(bracket.From, bracket.To);
            var value = new Setting(bracket.Key, Invariant($"{middle:G12}"));
            var run = plan(value);
            if (run.Plan is not (({ IsAudited: true, IsOptimal: true } or { IsUsable: true, IsScreening: true }) and { } found))
            {
                // A key of whole numbers refuses the value between two neighbours, which ends the search as it should.
                if (run.Failure is not CaseException || double.IsInteger(middle))
                {
                    warnings.Add(
                        $"The break-even of {bracket.Technology} is placed no closer, since {value} gave no plan that passes its "
                            + $"checks and is within the gap. {run.Failure?.Message ?? "Raise --time-limit or --gap."}"
                    );
                }

                break;
            }

            bracket = found.Buys(bracket.Technology) == bracket.Enters ? bracket with { To = middle } : bracket with { From = middle };
        }

        return bracket;
    }

    /// <summary>The roundest number near the middle. Between whole numbers it is whole while there is one.</summary>
    private static double Middle(double low, double high)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 2)));
        return Math.Round((low + high) / 2 / step) * step;
    }
}

using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>
/// Looks for designs that cost nearly as little as the best and spend the money on other things.
/// Each is the cheapest plan under one stated restriction.
/// </summary>
/// <param name="Within">The share by which they may cost more.</param>
/// <param name="Count">How many to give, beside the best.</param>
internal sealed record Alternatives(double Within, int Count)
{
    /// <summary>A purchase below this share of the investment is not worth a run without it.</summary>
    private const double Minor = 0.05;

    /// <summary>A technology is tried with this share of the best plan's investment more.</summary>
    private const double Push = 0.5;

    /// <summary>A second try aims at this share of the room, since each plan may be a gap above its least cost.</summary>
    private const double Aim = 0.9;

    public BatchResult Run(CaseFile file, Batch batch)
    {
        var site = file.Read();
        var result = Batch.Result(BatchKind.Alternatives, file, [batch.Run("unrestricted", file, [])]) with { Within = Within };
        if (result is not { Runs: [{ Plan: { } best }] })
        {
            return result;
        }

        // Each wave of runs is made only while designs are still wanted.
        var offers = new Offers(site.Stages is [.., var last] ? last.Site : site, site.Stages, best);
        List<Move> Try(List<Move> moves)
        {
            var runs =
                moves.Count == 0 || Chosen(result).Count > Count
                    ? []
                    : batch.RunAll(moves.ConvertAll(move => new RunOrder(move.Name, file, [move.Setting])));
            result = result with { Rejected = [.. result.Rejected, .. runs] };
            return [.. moves.Zip(runs, (move, run) => offers.Milder(move, run.Plan, result.CostLimit!.Value)).OfType<Move>()];
        }

        var milder = Try([.. offers.Without(), .. offers.More(bought: false), .. batch.Options.SingleNode ? [] : offers.Elsewhere()]);
        milder = Try([.. milder, .. offers.More(bought: true)]);
        Try(milder);

        var chosen = Chosen(result);
        return result with
        {
            Runs = [chosen[0], .. chosen.Skip(1).OrderBy(run => run.Plan!.Cost)],
            Rejected = [.. result.Rejected.Except(chosen)],
        };
    }

    /// <summary>The best plan, and then each time the one that is furthest from all those before it.</summary>
    private List<BatchRun> Chosen(BatchResult result)
    {
        List<BatchRun> chosen = [result.Runs[0]];
        var usable = result
            .Rejected.Where(run =>
                run.Plan is { IsUsable: true } plan && plan.Cost <= result.CostLimit && (plan.PassesAc || !chosen[0].Plan!.PassesAc)
            )
            .ToList();
        double Distance(BatchRun run) => chosen.Min(other => run.Plan!.Difference(other.Plan!));
        while (chosen.Count <= Count && usable.MaxBy(Distance) is { } next && Distance(next) >= SavedPlan.LeastDifference)
        {
            chosen.Add(next);
        }

        return chosen;
    }

    /// <summary>A restriction. One on a technology's total size has that size, and can be eased.</summary>
    private sealed record Move(string Name, Setting Setting, string Technology, double? Size);

    /// <summary>The restrictions that would lead away from the best plan.</summary>
    /// <param name="site">The case, or the last stage of its expansion.</param>
    /// <param name="stages">Those of the expansion, if it has one.</param>
    /// <param name="best">The best plan.</param>
    private sealed class Offers(Site site, IReadOnlyList<Stage> stages, SavedPlan best)
    {
        private readonly List<string> names =
        [
            .. site
                .Nodes.Values.SelectMany(node => node.Candidates.Where(each => IsOpen(each.Value)).Select(each => each.Key))
                .Distinct()
                .OrderByDescending(best.InvestedIn),
        ];

        /// <summary>How many years the best plan's cost is for.</summary>
        private int Years => stages.Count == 0 ? 1 : stages[^1].LastYear;

        public IEnumerable<Move> Without() =>
            names.Where(IsMajor).Select(name => To(name, site.Goals.MinNew.GetValueOrDefault(name))).OfType<Move>();

        /// <summary>Where the best plan buys next to nothing, a year's cost sets the scale.</summary>
        public IEnumerable<Move> More(bool bought) =>
            (
                from name in names
                let technology = site.Technologies[name]
                let price = technology.FreeSizes[0].Cost
                where IsMajor(name) == bought && price > 0
                select To(
                    name,
                    Math.Min(
                        best.Bought(name)
                            + Math.Max(Push * Math.Max(best.Investment, Math.Abs(best.Cost) / Years) / price, UnitOf(name) ?? 0),
                        Most(name)
                    )
                )
            ).OfType<Move>();

        public IEnumerable<Move> Elsewhere() =>
            from size in best.Sizes
            where
                size.Investment > 0
                && size.Investment >= 2 * SavedPlan.LeastDifference * best.Investment
                && site.Nodes.Values.Count(node => node.Candidates.TryGetValue(size.Technology, out var offer) && IsOpen(offer)) > 1
            select new Move($"no {size.Technology} at {size.Node}", NoneAt(size), size.Technology, null);

        /// <summary>
        /// A shorter step for a move that went too far.
        /// Where cost is convex in size, the straight line to its plan cannot understate the cost on the way.
        /// </summary>
        public Move? Milder(Move move, SavedPlan? plan, double limit)
        {
            if (move.Size is not { } size || plan?.Cost <= limit || limit <= best.Cost)
            {
                return null;
            }

            var (from, share) = (best.Bought(move.Technology), plan is null ? 0.5 : Aim * (limit - best.Cost) / (plan.Cost - best.Cost));
            return To(move.Technology, from + (share * (size - from))) is { } milder && milder.Setting != move.Setting ? milder : null;
        }

        private static bool IsOpen(Candidate offer) => offer is not ({ MaxKw: 0 } or { MaxKwh: 0 } or { MaxUnits: 0 });

        /// <summary>An expansion's candidate may be given by year, so the whole of it is replaced.</summary>
        private Setting NoneAt(PlannedSize size)
        {
            var candidate = $"nodes.{size.Node}.candidates.{size.Technology}";
            return stages.Count == 0 ? new($"{candidate}.max_kw", "0") : new(candidate, "{max_kw: 0}");
        }

        /// <summary>
        /// A least size is asked by the last stage, and a largest one in all.
        /// Each stage keeps any stricter limit of its own.
        /// </summary>
        private string LimitByYear(string name, double size, bool isLeast)
        {
            double LimitIn(Stage stage) =>
                !isLeast ? Math.Min(size, stage.Site.Goals.MaxNew.GetValueOrDefault(name, size))
                : stage.Year == stages[^1].Year ? size
                : stage.Site.Goals.MinNew.GetValueOrDefault(name);
            var years = stages.Select(stage => Invariant($"{stage.Year}: {LimitIn(stage):G10}"));
            return stages.All(stage => LimitIn(stage) == size) ? Invariant($"{size:G10}") : $"{{by_year: {{{string.Join(", ", years)}}}}}";
        }

        private bool IsMajor(string name) => best.Buys(name) && best.InvestedIn(name) >= Minor * best.Investment;

        private double? UnitOf(string name) => site.Technologies[name].MainSize.Unit;

        /// <summary>The most of a technology that its candidates, the roofs and the goals allow.</summary>
        private double Most(string name)
        {
            var (technology, store) = (site.Technologies[name], site.Technologies[name].Store);
            double? Roof(Node node) =>
                (node.RoofM2 - node.Existing.Sum(each => each.Value.Kw / site.Technologies[each.Key].RoofDensity ?? 0))
                * technology.RoofDensity;
            double At(Node node, Candidate offer) =>
                new[]
                {
                    store is null ? offer.MaxKw : offer.MaxKw / store.KwPerKwh,
                    offer.MaxKwh,
                    offer.MaxUnits * UnitOf(name),
                    Roof(node),
                }.Min()
                ?? double.PositiveInfinity;
            return Math.Min(
                site.Nodes.Values.Sum(node => node.Candidates.TryGetValue(name, out var offer) && IsOpen(offer) ? At(node, offer) : 0),
                site.Goals.MaxNew.GetValueOrDefault(name, double.PositiveInfinity)
            );
        }

        /// <summary>Rounds the size toward the best plan's, to whole units or two figures; null where that leaves no step.</summary>
        private Move? To(string name, double size)
        {
            var (from, step) = (best.Bought(name), UnitOf(name) ?? Math.Pow(10, Math.Floor(Math.Log10(Math.Max(size, 1))) - 1));
            var isMore = size > from;
            size = (step * (isMore ? Math.Floor((size / step) + 1e-6) : Math.Ceiling((size / step) - 1e-6))) + 0.0;
            var amount = Invariant($"{size:#,0.###} {site.Technologies[name].MainSize.Measure} of {name}");
            return (isMore ? size - from : from - size) <= SavedPlan.Negligible
                ? null
                : new(
                    isMore ? $"at least {amount}"
                        : size > 0 ? $"at most {amount}"
                        : $"no {name}",
                    new($"goals.{(isMore ? "min" : "max")}_new.{name}", LimitByYear(name, size, isMore)),
                    name,
                    size
                );
        }
    }
}

using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Closes the gap between fractions of units and whole ones. Cuts come near to whole units only for narrow ranges of the sizes, so it
/// branches on those. Each box's relaxation gives a bound and a design; a design is priced with its own cuts, which is quick; and only
/// those that promise a better plan are committed day by day.
/// </summary>
/// <param name="study">Solves its models.</param>
/// <param name="site">The case.</param>
/// <param name="settings">The question, with whole units.</param>
/// <param name="gap">The gap to reach.</param>
internal sealed class CommitmentSearch(UnitCommitment study, Site site, ModelSettings settings, double gap)
{
    // Shares of the gap.

    /// <summary>To which the root's relaxation, and every later model, is solved.</summary>
    private const double RootShare = 0.25;
    private const double TrialShare = 0.125;

    /// <summary>What a day's rounding may lose before HiGHS is asked: at first, and once branching is not enough.</summary>
    private const double QuickLoss = 0.75;
    private const double ThoroughLoss = 0.125;

    /// <summary>Within which the bound must come of the best price before more care goes to rounding, and before branching ends.</summary>
    private const double CoarseBranching = 0.5;
    private const double FineBranching = 0.125;

    /// <summary>By which a price must beat those committed before: in any case, and where its plan could end the search.</summary>
    private const double ClearSaving = 0.75;
    private const double LeastSaving = 0.1;

    /// <summary>A brief search only looks for a good design: in this many boxes, and with this many times the quick loss.</summary>
    private const int BriefBoxes = 3;
    private const double BriefLossFactor = 4;

    /// <summary>Finer than this, branching and rounding would never end.</summary>
    private const double NarrowestGap = 0.004;

    private readonly PriorityQueue<SizeBox, double> open = new();
    private readonly CommitmentSettings relaxed = settings.Commitment! with { IsRelaxed = true, HasCuts = true };
    private readonly double workingGap = Math.Max(gap, NarrowestGap);
    private double closedBound = double.PositiveInfinity;
    private int boxesLeft = settings.IsBrief ? BriefBoxes : int.MaxValue;
    private Solved? best;

    /// <summary>The design with the lowest price, and that of the best plan.</summary>
    private CommitmentGuide? cheapest;
    private CommitmentGuide? planned;

    /// <summary>The lowest price, and the lowest of the designs that have been committed. A plan's cost is a price too.</summary>
    private double lowestPrice = double.PositiveInfinity;
    private double committedPrice = double.PositiveInfinity;

    private double Cost => best?.Outcome.Best?.Cost ?? double.PositiveInfinity;

    private double Bound => open.TryPeek(out _, out var lowest) ? Math.Min(lowest, closedBound) : closedBound;

    private bool IsOver => Proves(Cost) || study.Budget.IsSpent;

    public Solved Run()
    {
        var root = study.Run(site, "with fractions of units", settings with { Commitment = relaxed }, 0.5, RootShare * gap);
        if (root.Readout is null)
        {
            return root;
        }

        var first = new CommitmentGuide(root);
        closedBound = root.Outcome.Bound;
        Commit(first, QuickLoss);
        lowestPrice = committedPrice = Cost;
        if (!IsOver && settings.FixedSizes is null)
        {
            var whole = SizeBox.Of(root, double.NegativeInfinity);
            open.Enqueue(whole, whole.Bound);
            closedBound = double.PositiveInfinity;

            // Other designs must beat the first one's price, or each would seem to save what rounding loses.
            Price(whole);
            committedPrice = best is null ? committedPrice : lowestPrice;
            Branch(CoarseBranching);
        }

        if (!IsOver && best is not null && !settings.IsBrief)
        {
            Commit(cheapest ?? planned!, ThoroughLoss);
            Branch(FineBranching);
        }

        return Result(root);
    }

    /// <summary>Only makes a plan of a model that is looser than the case, and keeps that model's bound.</summary>
    public Solved PlanFrom(Solved loose)
    {
        closedBound = loose.Outcome.Bound;
        Commit(new(loose), ThoroughLoss);
        return Result(loose);
    }

    private Solved Result(Solved root)
    {
        // With sizes and units held, a goal's price would be that of the dispatch alone.
        var found = best is null
            ? root with
            {
                Outcome = root.Outcome with { Best = null },
                Readout = null,
            }
            : best with
            {
                Readout = best.Readout! with { GoalPrices = root.Readout!.GoalPrices },
            };
        var termination = Solved.TerminationOf(Cost, Bound, gap, isStopped: study.Budget.IsSpent || (settings.IsBrief && best is not null));
        return found with { Outcome = found.Outcome with { Termination = termination, Bound = Bound } };
    }

    private bool Proves(double cost) => Solved.TerminationOf(cost, Bound, gap, isStopped: false) == Termination.GapReached;

    private double Less(double cost, double shareOfGap) => new SolveOptions(shareOfGap * workingGap, study.Budget).Cutoff(cost);

    /// <summary>No bound from these relaxations can pass a design's price, so the branching ends near the lowest.</summary>
    private void Branch(double closeness)
    {
        while (!IsOver && open.TryPeek(out var box, out var bound) && bound < Less(lowestPrice, closeness))
        {
            if (box.Ranges.Count > 0)
            {
                Price(box);
                CommitIfPromising();
            }

            if (IsOver || --boxesLeft <= 0)
            {
                return;
            }

            open.Dequeue();
            closedBound = box.Halves.Count == 0 ? Math.Min(closedBound, bound) : closedBound;
            foreach (var half in box.Halves)
            {
                var within = settings with
                {
                    Commitment = relaxed with { SizeRanges = [.. box.Ranges, half] },
                    WarmStart = new(box.Design!.Value.Sizes),
                };
                var child = SizeBox.Of(Try(site, "within narrower sizes", within), bound);
                open.Enqueue(child, child.Bound);
            }

            CommitIfPromising();
            study.Report(Cost, Bound);
        }
    }

    private void Price(SizeBox box)
    {
        if (box.Design is not var (built, sizes))
        {
            return;
        }

        var priced = Try(built, "pricing a design", settings with { Commitment = relaxed, FixedSizes = sizes });
        if (priced.Outcome.Best?.Cost < lowestPrice)
        {
            cheapest = new(priced);
            lowestPrice = cheapest.Cost;
        }
    }

    private void CommitIfPromising()
    {
        if (!IsOver && cheapest is { Cost: var price } && price < Less(committedPrice, Proves(price) ? LeastSaving : ClearSaving))
        {
            committedPrice = price;
            Commit(cheapest, QuickLoss);
        }
    }

    private Solved Try(Site target, string what, ModelSettings asked, double part = 0.5) =>
        study.Run(target, what, asked with { Commitment = asked.Commitment! with { IsTrial = true } }, part, TrialShare * gap);

    /// <summary>Commits a design, and solves the whole schedule with that commitment under every limit and goal.</summary>
    private void Commit(CommitmentGuide guide, double lossShare)
    {
        study.Report(Cost, Bound, "committing units");
        var loss = lossShare * workingGap * (settings.IsBrief ? BriefLossFactor : 1);
        var rolling = new RollingCommitment(guide, settings, study.OptionsFor(loss, 0.8));
        if (rolling.Commit() is not { } commitment)
        {
            return;
        }

        var sizes = commitment.GivenSizes;
        var given = settings with { Commitment = commitment, WarmStart = settings.WarmStart with { Sizes = sizes } };
        var held = Try(guide.Built, "as committed", given with { FixedSizes = sizes }, 0.9);
        Offer(held, guide);

        // Other sizes may suit whole units better, or be needed to keep a goal with them.
        var losesMuch = held.Outcome.Best is not { } plan || Less(plan.Cost, RootShare) > guide.Cost;
        if (!IsOver && losesMuch && settings.FixedSizes is null && site.Nodes.Values.Any(node => node.Candidates.Count > 0))
        {
            Offer(Try(site, "sized for that commitment", given), guide);
        }
    }

    private void Offer(Solved plan, CommitmentGuide guide)
    {
        if (plan.Outcome.Best?.Cost < Cost)
        {
            (best, planned) = (plan, guide);
            study.Report(Cost, Bound);
        }
    }
}

using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Commits the units of a long schedule one day after another, and enlarges a design that whole units cannot run. It proves nothing.
/// </summary>
/// <param name="guide">A solution with fractions of units.</param>
/// <param name="settings">Those of the whole schedule, with whole units.</param>
/// <param name="options">The share of the guide's cost that rounding may add, the time and the threads.</param>
internal sealed class RollingCommitment(CommitmentGuide guide, ModelSettings settings, SolveOptions options)
{
    private const int MostEnlargements = 8;

    /// <summary>The decisions, and the sizes that they need. Null where a day has no solution.</summary>
    public CommitmentSettings? Commit()
    {
        var sizes = guide.Sizes;
        for (var attempt = 0; attempt <= MostEnlargements && !options.Budget.IsSpent; attempt++)
        {
            var pass = new CommitmentPass(guide, settings with { FixedSizes = sizes }, options.Gap * Math.Abs(guide.Cost), options);
            if (pass.Run() is { } decisions)
            {
                return settings.Commitment! with { Given = decisions, GivenSizes = sizes };
            }

            if (settings.FixedSizes is not null || Enlarged(pass.Failure.Boundary, pass.Failure.Steps, sizes) is not { } larger)
            {
                return null;
            }

            sizes = larger;
        }

        return null;
    }

    /// <summary>
    /// Plans the steps that failed as if they were the year, from the sizes so far. Null where buying more does not help.
    /// </summary>
    private List<PlannedSize>? Enlarged(BoundaryConditions boundary, Stretch steps, IReadOnlyList<PlannedSize> sizes)
    {
        var site = guide.DailySite;
        var alone = new Schedule(
            site.Timeline,
            [steps with { Weight = 8760 / (steps.Count * site.Timeline.StepHours) }],
            reportsYear: true
        );
        var unlimited = site with
        {
            Technologies = site.Technologies.ToDictionary(each => each.Key, each => each.Value.Without(UnitRules.MaxHoursKey)),
        };
        var resized = settings with
        {
            Boundary = boundary with { IsEndFree = true },
            WarmStart = settings.WarmStart with { Sizes = sizes },
        };
        var model = new SiteModel(unlimited, alone, SolveMethod.Whole, resized);
        foreach (var (asset, size) in model.Design.Assets.Zip(sizes))
        {
            model.Problem.Require(new("at_least"), asset.NewKw >= size.NewKw - 1e-7);
            model.Problem.Require(new("at_least"), asset.NewKwh >= (size.NewKwh ?? 0) - 1e-7);
        }

        var larger = model.Solve(new(0.01, options.Budget.Part(0.2))).Best is { } best ? Readout.Of(model, best).Sizes.ToList() : null;
        return
            larger is not null
            && larger.Zip(sizes).Any(pair => pair.First.Kw > pair.Second.Kw + 1e-4 || pair.First.Kwh > pair.Second.Kwh + 1e-4)
            ? larger
            : null;
    }
}

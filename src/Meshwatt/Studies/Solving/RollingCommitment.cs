using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// Commits the units of a long schedule one day after another. A solution with fractions of units guides it: each look-ahead ends
/// with the stores as that has them, and its peaks count as paid. It proves nothing.
/// </summary>
internal sealed class RollingCommitment
{
    private const double LeastLookAheadHours = 12;
    private const int MostEnlargements = 8;

    /// <summary>A day is a small part of the whole cost, so closing its last fraction of a per cent buys little.</summary>
    private const double NarrowestGap = 0.002;

    private readonly UnitCommitment search;
    private readonly string stage;
    private readonly ModelSettings settings;
    private readonly double gap;
    private readonly Schedule schedule;
    private readonly Site site;
    private readonly bool hasYearlyGoals;
    private readonly Dictionary<string, (double Before, double[] After)> carried = [];
    private readonly Dictionary<string, (double[] On, double Allowed)> fleets = [];
    private readonly IReadOnlyList<PlannedSize> relaxedSizes;

    public RollingCommitment(UnitCommitment search, string stage, Solved relaxed, ModelSettings settings, double gap)
    {
        (this.search, this.stage, this.settings, this.gap) = (search, stage, settings, Math.Max(gap / 2, NarrowestGap));
        (schedule, relaxedSizes, hasYearlyGoals) = (relaxed.Model.Design.Schedule, relaxed.Readout!.Sizes, relaxed.Model.Goals.Count > 0);
        var whole = relaxed.Readout.AsBuilt(relaxed.Model.Design.Site);
        var peaks = Peaks.After(whole, settings.Boundary.Initial.Peaks, relaxed.Readout.Dispatch, schedule.Steps.Count);
        site = Peaks.Paid(whole with { Goals = whole.Goals.ReserveAlone() }, peaks);
        var steps = schedule.Timeline.Steps;
        foreach (var (period, point) in relaxed.Model.Periods.Zip(relaxed.Outcome.Best!.Points))
        {
            foreach (var (name, (before, after, _)) in period.Operation.Carried)
            {
                point[after]
                    .CopyTo(
                        (carried.TryGetValue(name, out var begun) ? begun : carried[name] = (point[before, 0], new double[steps])).After,
                        period.HorizonStep(0)
                    );
            }

            foreach (var units in period.Operation.Fleets)
            {
                var allowed = units.Rules.MaxHoursPerYear * point[units.Count, 0] ?? double.PositiveInfinity;
                point[units.On]
                    .CopyTo(
                        (fleets.TryGetValue(units.Name, out var begun) ? begun : fleets[units.Name] = (new double[steps], allowed)).On,
                        period.HorizonStep(0)
                    );
            }
        }
    }

    /// <summary>
    /// The decisions by name and step of the horizon, and the sizes that they need, which whole units may have raised. Null where a day has
    /// no solution.
    /// </summary>
    public (IReadOnlyDictionary<string, double[]> Decisions, IReadOnlyList<PlannedSize> Sizes)? Commit()
    {
        var sizes = relaxedSizes;
        for (var attempt = 0; attempt <= MostEnlargements && !search.Budget.IsSpent; attempt++)
        {
            var decisions = new Dictionary<string, double[]>();
            if (Pass(sizes, decisions) is not var (boundary, failed))
            {
                return (decisions, sizes);
            }

            if (settings.FixedSizes is not null || Enlarged(boundary, failed, sizes) is not { } larger)
            {
                return null;
            }

            sizes = larger;
        }

        return null;
    }

    /// <summary>Gives the window that has no solution, if there is one.</summary>
    private (BoundaryConditions Boundary, Stretch Steps)? Pass(IReadOnlyList<PlannedSize> sizes, Dictionary<string, double[]> decisions)
    {
        var windows = Windows();
        var (state, used) = (
            settings.Boundary.Initial,
            fleets.Keys.ToDictionary(
                name => name,
                name => schedule.ReportsYear ? 0 : settings.Boundary.Initial.HoursRun.GetValueOrDefault(name)
            )
        );
        var ceilings = fleets.ToDictionary(fleet => fleet.Key, fleet => Array.ConvertAll(fleet.Value.On, on => Math.Ceiling(on - 1e-4)));
        foreach (var (i, (stretch, steps, keep)) in windows.Index())
        {
            var isWhole = steps.Count == stretch.Count;
            if (steps.First == stretch.First)
            {
                state = isWhole
                    ? settings.Boundary.Initial
                    : settings.Boundary.Initial with
                    {
                        Carried = carried.ToDictionary(each => each.Key, each => each.Value.Before),
                    };
            }

            var given = settings.Boundary.InitialDemand;
            var demand = isWhole || (steps.First == stretch.First && given is not null) ? given : new(state.Carried);
            var last = steps.First + steps.Count - 1;
            var targets = isWhole ? settings.Boundary.Targets : carried.ToDictionary(each => each.Key, each => each.Value.After[last]);
            var guided = new BoundaryConditions
            {
                Initial = state with { HoursRun = Rationed(used, last) },
                InitialDemand = demand,
                Targets = targets,
            };
            var free = guided with { Initial = state with { HoursRun = used } };
            var asked = settings with
            {
                FixedSizes = sizes,
                Commitment = settings.Commitment! with
                {
                    IsPart = true,
                    StartsFree = settings.Commitment.StartsFree && steps.First == stretch.First,
                },
            };

            // Under a yearly goal, the relaxation holds back units that would pay on the day.
            var rationed = hasYearlyGoals ? asked with { Commitment = asked.Commitment with { Ceilings = ceilings } } : asked;
            ModelSettings[] attempts =
            [
                rationed with
                {
                    Boundary = guided,
                },
                asked with
                {
                    Boundary = free,
                },
                asked with
                {
                    Boundary = free with { IsEndFree = true },
                },
            ];
            var solved = attempts
                .Select(
                    (each, attempt) =>
                        search.Run(
                            site,
                            $"{stage}, committing {site.Timeline.Label(steps.First)[..10]}",
                            each,
                            Math.Min(0.5, (attempt == 0 ? 1.5 : 20) / ((1.5 * windows.Count) - i)),
                            gap,
                            new(site.Timeline, [steps], reportsYear: false)
                        )
                )
                .FirstOrDefault(each => each.Readout is not null);
            if (solved is null)
            {
                return (free, steps);
            }

            var (period, point) = (solved.Model.Periods[0], solved.Outcome.Best!.Points[0]);
            foreach (var (name, decision) in period.Operation.Decisions)
            {
                Array
                    .ConvertAll(point[decision][..keep], Math.Round)
                    .CopyTo(
                        decisions.TryGetValue(name, out var begun) ? begun : decisions[name] = new double[site.Timeline.Steps],
                        steps.First
                    );
            }

            period.Operation.Fleets.ForEach(units => used[units.Name] += period.WeightedHours * point[units.On][..keep].Sum());
            state = FinalState.Of(solved, keep);
        }

        return null;
    }

    private List<(Stretch Stretch, Stretch Steps, int Keep)> Windows()
    {
        var timeline = site.Timeline;
        var longest = site.Technologies.Values.Max(technology =>
            technology.Rules is { } rules ? Math.Max(rules.MinUpHours, rules.MinDownHours) : 0
        );
        var ahead = (int)Math.Ceiling(Math.Clamp(longest, LeastLookAheadHours, 72) / timeline.StepHours);
        return
        [
            .. schedule.Stretches.SelectMany(stretch =>
            {
                var end = stretch.First + stretch.Count;
                List<int> starts =
                [
                    stretch.First,
                    .. timeline.Days.Select(day => day.First).Where(first => first > stretch.First && first + ahead < end),
                ];
                return starts.Zip([.. starts.Skip(1), end], (first, next) =>
                    (
                        stretch,
                        starts.Count == 1 ? stretch : new(first, Math.Min(next + ahead, end) - first, stretch.Weight, [first]),
                        next - first
                    )
                );
            }),
        ];
    }

    /// <summary>
    /// Counts as run the hours that the relaxation spends after a step, so that they are still there when they are worth most.
    /// </summary>
    private Dictionary<string, double> Rationed(Dictionary<string, double> used, int last) =>
        fleets
            .Where(fleet => double.IsFinite(fleet.Value.Allowed))
            .ToDictionary(
                fleet => fleet.Key,
                fleet =>
                    used[fleet.Key]
                    + (
                        schedule.Timeline.StepHours
                        * schedule.Steps.Select((step, i) => step > last ? schedule.Weights[i] * fleet.Value.On[step] : 0).Sum()
                    )
                    - 1e-6
            );

    /// <summary>
    /// Plans the steps that failed as if they were the year, from the sizes so far. Null where buying more does not help.
    /// </summary>
    private List<PlannedSize>? Enlarged(BoundaryConditions boundary, Stretch steps, IReadOnlyList<PlannedSize> sizes)
    {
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

        var larger = model.Solve(new(0.01, search.Budget.Part(0.2))).Best is { } best ? Readout.Of(model, best).Sizes.ToList() : null;
        return
            larger is not null
            && larger.Zip(sizes).Any(pair => pair.First.Kw > pair.Second.Kw + 1e-4 || pair.First.Kwh > pair.Second.Kwh + 1e-4)
            ? larger
            : null;
    }
}

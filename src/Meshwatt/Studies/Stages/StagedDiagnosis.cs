using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Stages;

/// <summary>Says why an expansion has no plan: the first stage that fails by itself, or else the budgets.</summary>
internal static class StagedDiagnosis
{
    private const string Opening = "The case is infeasible";
    private const double Gap = 0.02;

    public static NoPlanException Unbounded(StagedSolution solved) =>
        Diagnosis.Unbounded(
            new(
                solved.Model.Joint.Models[0],
                solved.Outcome with
                {
                    UnboundedVariables = [.. solved.Outcome.UnboundedVariables.DistinctBy(family => family.Limit ?? family.Name)],
                },
                null
            )
        );

    /// <summary>Null where nothing is proved to be in the way.</summary>
    public static NoPlanException? Infeasible(IReadOnlyList<StageTrial> trials, Outcome outcome, StagedSolver staged)
    {
        var solver = staged.Solver;
        foreach (var (stage, schedule, _) in trials)
        {
            var site = AtBest(stage, trials);
            var alone = solver.Solve(
                Invariant($"why there is no plan, year {stage.Year}"),
                site,
                schedule,
                0.3,
                new() { Objective = Objective.Feasibility },
                Gap
            );
            if (
                alone.Outcome is { Best: null, Termination: Termination.Infeasible or Termination.Exhausted }
                && Diagnosis.Infeasible(site, schedule, alone, solver) is { } cause
            )
            {
                return new(
                    cause.Reason,
                    cause.Message.Insert(cause.Message.IndexOf(':', StringComparison.Ordinal), Invariant($" in year {stage.Year}"))
                );
            }
        }

        return OverBudget(trials, staged) is { } budgets
                ? new(NoPlanReason.Infeasible, $"{Opening}: {budgets}. Raise that budget or an earlier one, or relax the other goals.")
            : outcome.Termination != Termination.Infeasible ? null
            : new(
                NoPlanReason.Infeasible,
                $"{Opening}: each stage has a design by itself, but what one stage builds stays, and no design grows from each into the next. "
                    + $"Check {Prose.List([.. trials.SelectMany(trial => Lasting(trial.Stage.Site)).Distinct()])}."
            );
    }

    /// <summary>What a stage has that can keep it from building on an earlier one.</summary>
    private static IEnumerable<string> Lasting(Site site)
    {
        var offered = site.Nodes.Values.SelectMany(node => node.Candidates).ToList();
        var technologies = offered.ConvertAll(each => site.Technologies[each.Key]);
        (bool IsThere, string Words)[] all =
        [
            (true, "what changes by year"),
            (
                offered.Exists(each => (each.Value.MaxKw ?? each.Value.MaxKwh ?? each.Value.MaxUnits) is not null),
                "the limits of candidates"
            ),
            (technologies.Exists(each => each.MinKw > 0 || each.Energy?.Minimum > 0), "their least sizes"),
            (technologies.Exists(each => each.Rules?.MinLoad > 0), "their min_load"),
            (site.Nodes.Values.Any(node => node.RoofM2 is not null), "roof_m2"),
            (site.Network.Branches.Any(branch => (branch.Route ?? branch.Replaces) is not null), "branches that exclude each other"),
        ];
        return all.Where(each => each.IsThere).Select(each => each.Words);
    }

    /// <summary>The stage with all the existing equipment that could have been bought again.</summary>
    private static Site AtBest(Stage stage, IReadOnlyList<StageTrial> trials)
    {
        var (investments, site) = (new Investments(new()), OperatingSite.Of(stage.Site));
        var assets = new Sizing(site, new(), []).Assets([]);
        foreach (var earlier in trials.Select(trial => trial.Stage).Where(earlier => earlier.Year <= stage.Year))
        {
            assets = [.. assets.Select(asset => investments.Age(earlier, asset))];
        }

        return OperatingSite.Without(site, [.. assets.Where(asset => asset.Kept.IsZero).Select(asset => asset.SizeIn(_ => 0))]);
    }

    private static string? OverBudget(IReadOnlyList<StageTrial> trials, StagedSolver staged)
    {
        if (trials.All(trial => trial.Stage.Site.Goals.MaxCapital is null))
        {
            return null;
        }

        var (model, outcome, _) = staged.Solve(
            "why there is no plan",
            [
                .. trials.Select(trial =>
                    trial with
                    {
                        Settings = new() { Objective = Objective.Feasibility },
                        MayOverspend = true,
                    }
                ),
            ],
            0.8,
            Gap
        );
        return outcome is { Best: { } best, Bound: > Tolerance.Zero }
            ? string.Join(
                "; ",
                model
                    .Budgets.Where(each => best[each.Excess] > Tolerance.Zero)
                    .Select(each =>
                        Invariant(
                            $"goals.max_capital allows {each.Stage.Site.Goals.MaxCapital:N0} in year {each.Stage.Year}, and the plan that overspends least needs about {each.Stage.Site.Goals.MaxCapital + best[each.Excess]:N0} then"
                        )
                    )
            )
            : null;
    }
}

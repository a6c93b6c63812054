using System.Text.Json;
using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Checks what joins the stages of an expansion, each of which has had its own audit:
/// purchases, retirements, budgets, present values and the payback.
/// </summary>
internal sealed class StageAudit
{
    private readonly Comparisons checks;
    private readonly List<Build> due = [];
    private readonly Dictionary<(string, string), bool> isRetired = [];

    private StageAudit(PlanResult result) => checks = new(result.Operation!.Schedule);

    public static PlanCheck Run(PlanResult result)
    {
        var (audit, stages) = (new StageAudit(result), result.Stages);
        foreach (var (i, stage) in stages.Index())
        {
            audit.Check(stage, i == 0 ? null : stages[i - 1], [.. stages.Take(i + 1).SelectMany(each => each.Builds)]);
        }

        audit.CompareTotals(result);
        var own = audit.checks.ToReport();
        return new(
            own.Checks + stages.Sum(stage => stage.Run.Audit.Checks),
            [
                .. stages.SelectMany(stage => stage.Run.Audit.Findings.Select(finding => Invariant($"year {stage.Stage.Year}: {finding}"))),
                .. own.Findings,
            ]
        );
    }

    private static double PriceOf(Technology technology, double kw, double kwh) =>
        (Math.Max(kw, kwh) > Comparisons.Rounding ? technology.CostFixed : 0)
        + (technology.CostPerKw * kw)
        + (technology.Energy?.Cost * kwh ?? 0);

    private void Check(StageResult stage, StageResult? before, List<Build> soFar)
    {
        var (first, when) = (due.Count, Invariant($"in year {stage.Stage.Year}"));
        foreach (var size in stage.Sizes)
        {
            Add(stage.Stage, size, before?.Sizes.First(same => (same.Node, same.Technology) == (size.Node, size.Technology)), when);
            Age(stage.Stage, size, when);
        }

        var branches = stage.Run.Site.Network.Branches.Where(branch => branch.IsCandidate).ToList();
        foreach (var branch in branches)
        {
            Lay(
                stage.Stage,
                branch,
                before?.Run.Site.Network.Branches.First(same => same.Name == branch.Name).Choice ?? BranchChoice.NotBuilt,
                when
            );
        }

        due.AddRange(stage.Builds.Where(build => build is { Technology: null, Branch: null }));
        foreach (var needed in stage.Run.Purchases.Where(outlay => !branches.Exists(branch => branch.Title == outlay.Name)))
        {
            checks.TotalAtMost(
                $"the price of {needed.Name} {when}",
                needed.Price,
                soFar.Where(build => build.Outlay.Name == needed.Name).Sum(build => build.Outlay.Price),
                "what has been paid for it"
            );
        }

        foreach (var name in due.Skip(first).Concat(stage.Builds).Select(build => build.Outlay.Name).Distinct())
        {
            double Price(IEnumerable<Build> builds) => builds.Where(build => build.Outlay.Name == name).Sum(build => build.Outlay.Price);
            checks.SameTotal($"the price of {name} {when}", Price(stage.Builds), Price(due.Skip(first)));
        }

        checks.TotalAtMost(
            $"the investment {when}",
            due.Where(build => build.Outlay.Start == stage.Stage.Start).Sum(build => build.Outlay.Price),
            stage.Stage.Site.Goals.MaxCapital,
            "goals.max_capital"
        );
    }

    private void Add(Stage stage, PlannedSize size, PlannedSize? before, string when)
    {
        var technology = stage.Site.Technologies[size.Technology];
        var (kw, kwh) = (size.NewKw - (before?.NewKw ?? 0), (size.NewKwh ?? 0) - (before?.NewKwh ?? 0));
        var isBought = Math.Max(kw, kwh) > Comparisons.Rounding;
        var isWithdrawn = stage.Site.Nodes[size.Node].Candidates.GetValueOrDefault(size.Technology) is { IsWithdrawn: true };
        checks.Require(!(isBought && isWithdrawn), $"{size.Technology} is added at {size.Node} {when}, when it is not offered");
        checks.AtLeast(
            $"the kW of {size.Technology} added at {size.Node} {when}",
            kw,
            isBought ? technology.MinKw : 0,
            "the least that can be"
        );
        checks.AtLeast(
            $"the kWh of {size.Technology} added at {size.Node} {when}",
            kwh,
            isBought ? technology.Energy?.Minimum ?? 0 : 0,
            "the least that can be"
        );
        due.Add(
            new(
                Outlay.Of(stage.Site, size with { NewKw = kw, NewKwh = kwh, Investment = PriceOf(technology, kw, kwh) }) with
                {
                    Start = stage.Start,
                }
            )
        );
    }

    private void Age(Stage stage, PlannedSize size, string when)
    {
        var (existing, what) = (
            stage.Site.Nodes[size.Node].Existing.GetValueOrDefault(size.Technology),
            $"the existing {size.Technology} at {size.Node}"
        );
        if (!(existing?.RemainingYears < stage.LastYear) || existing is not ({ Kw: > 0 } or { Kwh: > 0 }))
        {
            checks.Require(!size.IsRetired, $"{what} is retired {when}, before it wears out");
        }
        else if (!isRetired.TryAdd((size.Node, size.Technology), size.IsRetired))
        {
            checks.Require(
                isRetired[(size.Node, size.Technology)] == size.IsRetired,
                $"{what} comes or goes {when}, long after it wore out"
            );
        }
        else if (!size.IsRetired)
        {
            var (technology, kwh) = (stage.Site.Technologies[size.Technology], existing.Kwh ?? 0);
            var kw = technology.Store?.KwPerKwh * kwh ?? existing.Kw ?? 0;
            var again = Outlay.Of(stage.Site, size with { NewKw = kw, NewKwh = kwh, Investment = PriceOf(technology, kw, kwh) });
            checks.Require(again.Price > 0, $"{what} has worn out {when}, and has no price at which to buy it again");
            due.Add(
                new(
                    again with
                    {
                        Name = $"renewal of {again.Name}",
                        Terms = again.Terms with { TaxCredit = 0 },
                        Start = existing.RemainingYears!.Value,
                        Rebate = 0,
                    }
                )
                {
                    IsRenewal = true,
                }
            );
        }
    }

    private void Lay(Stage stage, Branch branch, BranchChoice before, string when)
    {
        var now = branch.Choice!;
        var added = branch.IsSized ? (now.Kw ?? 0) - (before.Kw ?? 0) : 0;
        checks.Require(now.Built || !before.Built, $"{branch.Title} is gone {when}");
        checks.AtLeast($"the rating added to {branch.Title} {when}", added, 0, "zero");
        var isWorkedOn = (now.Built && !before.Built) || added > Comparisons.Rounding;
        due.Add(
            new(
                new(branch.Title, (isWorkedOn ? branch.Cost ?? 0 : 0) + (branch.CostPerKw * added ?? 0), new(branch.Lifetime))
                {
                    Start = stage.Start,
                }
            )
        );
    }

    private void CompareTotals(PlanResult result)
    {
        var (finance, cost) = (result.Site.Finance, result.Cost);
        foreach (var category in Enum.GetValues<CostCategory>())
        {
            var value = StageAccounts.PresentValue(
                finance,
                category == CostCategory.Capital ? due : [],
                [.. result.Stages.Select(stage => (stage.Stage.LastYear, new Costs([(category, stage.Running[category])])))]
            );
            checks.SameTotal($"cost.{JsonNamingPolicy.SnakeCaseLower.ConvertName(category.ToString())}", cost[category], value);
        }

        checks.SameTotal("finance.life_cycle_cost", result.Finance?.Accounts.LifeCycleCost ?? cost.Total, cost.Total);
        BoundAudit.Run(checks, result);
        if (result.Site.Goals.MaxPaybackYears is { } most)
        {
            var accounts = StageAccounts.Of(finance, due, [.. result.Stages.Select(stage => (stage.Stage.LastYear, stage.Running))]);
            MoneyAudit.CheckPayback(checks, accounts, result.Baseline.Accounts, most);
        }
    }
}

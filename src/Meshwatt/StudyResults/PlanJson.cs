using Meshwatt.IO.Json;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The parts of a plan's <c>result.json</c>, with its stages and futures.</summary>
internal static class PlanJson
{
    public static void Write(ResultJsonWriter json, PlanResult plan)
    {
        // A bound on an objective that weighs the dearest futures is no bound on the cost, and stands under "risk".
        ResultJson.Search(
            json,
            plan.Risk is { Weight: > 0 } ? plan.Proof with { Bound = null } : plan.Proof,
            plan.Status,
            plan.FailedChecks
        );
        json.Text("days", plan.IsSampled ? "given" : "all");
        ResultJson.Cost(json, plan.Cost);
        json.Number("investment", plan.Investment);
        ResultJson.Sizes(json, plan.Sizes);
        Stages(json, plan);
        Futures(json, plan);
        NetworkJson.Write(json, plan.Site, plan.Year?.Ac ?? plan.AcFlow);
        Energy(json, plan);
        ResultJson.Pollution(json, plan.Pollution);
        DemandJson.Write(json, plan.Demand);
        Baseline(json, plan);
        BillJson.Write(json, plan.Bills, plan.HiddenDemandCharge);
        Finance(json, plan);
        GoalJson.Write(json, plan.Goals);
        GoalJson.Write(json, plan.Why);
        NetworkJson.Ac(json, plan.AcFlow);
        ResultJson.Audit(json, plan.Audit);
        Year(json, "year", plan.Year, plan.Year?.Cost);
        Sample(json, plan.Sample);
        Outages(json, plan);
    }

    private static void Energy(ResultJsonWriter json, PlanResult plan)
    {
        ResultJson.Energy(json, plan.Energy, plan.Supply);
        json.Number("co2_kg", plan.Co2Kg);
    }

    private static void Finance(ResultJsonWriter json, PlanResult plan)
    {
        FinanceJson.Purchases(json, plan.Purchases);
        FinanceJson.Write(json, plan.Finance, plan.Baseline.Accounts, plan.Site.Finance.Years);
    }

    private static void Outages(ResultJsonWriter json, PlanResult plan)
    {
        SurvivalJson.Write(json, plan.Survival);
        ReliabilityJson.Write(json, plan.Site, plan.Reliability);
    }

    private static void Baseline(ResultJsonWriter json, PlanResult plan)
    {
        var baseline = plan.Baseline;
        json.Object("baseline", () =>
        {
            json.Text("description", baseline.Description);
            if (baseline.Cost is { } cost)
            {
                ResultJson.Cost(json, cost);
                json.Optional("co2_kg", baseline.Co2Kg);
                json.Number("investment", baseline.Accounts?.Investment ?? baseline.Sizes.Sum(size => size.Investment));
                ResultJson.Sizes(json, baseline.Sizes);
            }

            if (baseline.Energy is { } energy)
            {
                ResultJson.Energy(json, energy, baseline.Supply);
            }
        });
        if (plan.Saving is { } saving)
        {
            json.Object("savings", () =>
            {
                json.Number("cost", saving);
                json.Optional("co2_kg", baseline.Co2Kg - plan.Co2Kg);
            });
        }
    }

    private static void Year(ResultJsonWriter json, string name, YearReport? year, double? cost)
    {
        if (year is not null)
        {
            json.Object(name, () =>
            {
                json.Optional("cost", cost);
                json.Fields(
                    new
                    {
                        year.UnservedKwh,
                        year.Co2Kg,
                        year.AddedDays,
                    }
                );
                NetworkJson.Ac(json, year.Ac);
            });
        }
    }

    private static void Sample(ResultJsonWriter json, SampleReport? sample)
    {
        if (sample is not null)
        {
            json.Object("sample", () => json.Fields(new { sample.Cost, sample.Days }));
        }
    }

    private static void Stages(ResultJsonWriter json, PlanResult plan)
    {
        if (plan.Stages.Count > 0)
        {
            json.Objects("stages", plan.Stages, stage => Stage(json, stage, plan));
        }
    }

    private static void Stage(ResultJsonWriter json, StageResult result, PlanResult plan)
    {
        var (stage, run) = (result.Stage, result.Run);
        json.Fields(
            new
            {
                stage.Year,
                stage.LastYear,
                CalendarYear = stage.CalendarYear(stage.Year),
                result.Investment,
            }
        );
        Builds(json, result.Builds, stage);
        ResultJson.Sizes(json, result.Sizes);
        var soFar = plan.Stages.SelectMany(each => each.Builds).Where(build => build.Year <= stage.Year).ToList();
        double Paid(string branch) => soFar.Where(build => build.Branch == branch).Sum(build => build.Outlay.Price);
        json.Map(
            "branches",
            run.Site.Network.Branches.Where(branch => branch.Choice is not null),
            branch => branch.Name,
            branch =>
                json.Fields(
                    new
                    {
                        branch.Choice!.Built,
                        branch.Choice.Kw,
                        Investment = Paid(branch.Name),
                    }
                )
        );
        ResultJson.RunningCost(json, result.Running);
        json.Optional("baseline_running_cost", result.BaselineRunning?.Total);
        Energy(json, run);
        ResultJson.Pollution(json, run.Pollution);
        GoalJson.Write(json, result.Goals);
        NetworkJson.Ac(json, run.AcFlow);
        ResultJson.Audit(json, run.Audit);
        Outages(json, run);
        Year(json, "whole_year", run.Year, cost: null);
    }

    private static void Builds(ResultJsonWriter json, IReadOnlyList<Build> builds, Domain.Stage any) =>
        json.Objects("builds", builds, build =>
        {
            json.Fields(
                new
                {
                    build.Outlay.Name,
                    build.Year,
                    CalendarYear = any.CalendarYear(build.Year),
                }
            );
            json.Optional("kw", build.Kw);
            json.Optional("kwh", build.Kwh);
            json.Number("price", build.Outlay.Price);
        });

    private static void Futures(ResultJsonWriter json, PlanResult result)
    {
        if (result.Futures.Count > 0)
        {
            json.Objects("futures", result.Futures, future => Future(json, future));
            json.Objects("designs", result.Designs, design => Tried(json, result, design));
            json.Flag("rivals_sampled", result.AreRivalsSampled);
        }

        if (result.Risk is { } risk && result.Designs[0].CostsIn(result.Futures) is { } costs)
        {
            json.Object("risk", () => json.Fields(
                    new
                    {
                        risk.Weight,
                        risk.Tail,
                        Cvar = risk.Worst(costs),
                        Objective = risk.Objective(costs),
                        result.Bound,
                    }
                ));
        }
    }

    private static void Future(ResultJsonWriter json, FutureResult future)
    {
        var run = future.Run;
        json.Fields(
            new
            {
                future.Name,
                future.Weight,
                ForesightCost = future.Foresight,
                future.Regret,
            }
        );
        ResultJson.Cost(json, run.Cost);
        ResultJson.Sizes(json, run.Sizes);
        Stages(json, run);
        Energy(json, run);
        ResultJson.Pollution(json, run.Pollution);
        Finance(json, run);
        GoalJson.Write(json, run.Goals);
        Outages(json, run);
        Year(json, "year", run.Year, run.Year?.Cost);
    }

    private static void Tried(ResultJsonWriter json, PlanResult result, TriedDesign design)
    {
        json.Text("made_for", ResultFormat.Word(design.Purpose));
        json.Text("scenario", design.Scenario);
        json.Number("expected_cost", design.ExpectedCost(result.Futures));
        json.Optional("cvar", design.CostsIn(result.Futures) is { } costs ? result.Risk?.Worst(costs) : null);
        json.Objects("futures", result.Futures.Zip(design.Fates), each =>
        {
            json.Text("name", each.First.Name);
            json.Number("cost", each.Second.Cost);
            json.Number("regret", each.Second.Cost - each.First.Foresight);
            if (each.Second.Cost is null)
            {
                json.Text("error", each.Second.Failure ?? "there was no time to run it");
            }
        });
        ResultJson.Sizes(json, design.Sizes);
        if (design.Builds is { } builds)
        {
            Builds(json, builds, result.Stages[0].Stage);
        }

        if (design.Branches.Count > 0)
        {
            json.Map(
                "branches",
                design.Branches,
                branch => branch.Key,
                branch =>
                {
                    json.Flag("built", branch.Value.Built);
                    json.Number("kw", branch.Value.Kw);
                }
            );
        }
    }
}

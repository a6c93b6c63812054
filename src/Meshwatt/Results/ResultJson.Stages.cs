using static Meshwatt.Results.ResultJsonWriter;

namespace Meshwatt.Results;

internal static partial class ResultJson
{
    private static void Stages(ResultJsonWriter json, StudyResult result)
    {
        if (result.Stages.Count > 0)
        {
            json.Objects("stages", result.Stages, stage => Stage(json, stage, result));
        }
    }

    private static void Stage(ResultJsonWriter json, StageResult stage, StudyResult result)
    {
        var run = stage.Run;
        json.Number("year", stage.Stage.Year);
        json.Number("last_year", stage.Stage.LastYear);
        json.Number("calendar_year", stage.Stage.CalendarYear(stage.Stage.Year));
        json.Number("investment", stage.Investment);
        json.Objects("builds", stage.Builds, build =>
        {
            json.Text("name", build.Outlay.Name);
            json.Number("year", build.Year);
            json.Number("calendar_year", stage.Stage.CalendarYear(build.Year));
            json.Optional("kw", build.Kw);
            json.Optional("kwh", build.Kwh);
            json.Number("price", build.Outlay.Price);
        });
        Sizes(json, stage.Sizes);
        json.Map(
            "branches",
            run.Site.Network.Branches.Where(branch => branch.Choice is not null),
            branch => branch.Name,
            branch =>
            {
                json.Flag("built", branch.Choice!.Built);
                json.Number("kw", branch.Choice.Kw);
                json.Number(
                    "investment",
                    result
                        .Stages.SelectMany(each => each.Builds)
                        .Where(build => build.Branch == branch.Name && build.Year <= stage.Stage.Year)
                        .Sum(build => build.Outlay.Price)
                );
            }
        );
        json.Object("running_cost", () =>
        {
            json.Number("total", stage.Running.Total);
            foreach (var category in Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital))
            {
                json.Number(Word(category), stage.Running[category]);
            }
        });
        json.Optional("baseline_running_cost", stage.BaselineRunning?.Total);
        Energy(json, run);
        Pollution.Write(json, run);
        GoalReport.Write(json, run with { Goals = [.. stage.Goals] });
        Ac(json, run);
        Audit(json, run);
        SurvivalJson.Write(json, run);
        ReliabilityJson.Write(json, run);
        if (run.Year is { } year)
        {
            json.Object("whole_year", () =>
            {
                json.Number("unserved_kwh", year.UnservedKwh);
                json.Number("co2_kg", year.Co2Kg);
                json.Texts("added_days", year.AddedDays);
                PowerFlow(json, year.Ac);
            });
        }
    }
}

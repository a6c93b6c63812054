using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Meshwatt.Fitting;
using Meshwatt.IO.Json;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports;

/// <summary>What <c>hvac fit</c> found: for the terminal, as JSON, and as YAML to paste under a node.</summary>
internal sealed class FitReport(ZoneFit fit, string zone)
{
    /// <summary>A model whose load is further out than this share on the days left out gets a warning.</summary>
    private const double PoorFit = 0.3;

    public IEnumerable<Section> Sections =>
        [
            new(
                fit.Log.File,
                [
                    new Paragraph(
                        $"{Count(fit.Log.Rows.Count, "row")} of {fit.Log.StepMinutes} minutes. {Count(fit.FittedDays, "day")} are fitted, and {Whole(fit.TestedDays)} left out to test on."
                    ),
                    new Facts([.. fit.Log.Columns.Select(column => new Fact(column.Role, column.Source))]),
                ]
            ),
            new(
                "Physical model",
                fit.Physical is not { } physical
                    ? [new Paragraph($"Not identified: {fit.PhysicalRefusal}.")]
                    :
                    [
                        new Facts([
                            .. Parameters(physical).Select(each => new Fact(each.Name, $"{Amount(each.Value)} ± {Amount(each.Error)}")),
                            new("Time constant", $"{Amount(Math.Round(physical.Model.TimeConstantHours, 1))} hours"),
                            new("Days left out", $"temperature within {Fixed(physical.ErrorC, 2)} °C; {Load(physical.Error)}"),
                        ]),
                    ]
            ),
            new(
                "Regression",
                [
                    fit.Regression is { } regression
                        ? new Facts([new("Days left out", Load(regression.Error))])
                        : new Paragraph($"Not identified: {fit.RegressionRefusal}."),
                ]
            ),
            .. Warnings.ToList() is [_, ..] warnings ? [new Section("Warnings", [new Bullets(warnings)])] : Array.Empty<Section>(),
        ];

    /// <summary>The models that were identified, each by the name of its file.</summary>
    public IEnumerable<(string Name, string Text)> Yaml =>
        [
            .. fit.Physical is { } physical ? [("physical.yaml", Zone(PhysicalKeys(physical.Model)))] : Array.Empty<(string, string)>(),
            .. fit.Regression is { } regression
                ? [("regression.yaml", Zone(RegressionKeys(regression.Model)))]
                : Array.Empty<(string, string)>(),
        ];

    public string Json =>
        ResultJsonWriter.Document(json =>
        {
            json.Number("format", ResultFormat.Revision);
            json.Text("version", ResultFormat.Version);
            json.Text("study", "hvac fit");
            json.Number("fitted_days", fit.FittedDays);
            json.Number("tested_days", fit.TestedDays);
            json.Object("physical", () => Model(json, "physical.yaml", fit.PhysicalRefusal, fit.Physical?.Error, () =>
                {
                    var physical = fit.Physical!;
                    json.Number("kw_per_c", Math.Max(0, physical.Model.KwPerC));
                    json.Number("kwh_per_c", physical.Model.KwhPerC);
                    json.Object("neighbours", () =>
                        Parameters(physical)
                            .Skip(2)
                            .Zip(fit.Log.Neighbours)
                            .ToList()
                            .ForEach(wall => json.Number(wall.Second, wall.First.Value))
                    );
                    json.Numbers("gains_kw", physical.Model.GainsKw);
                    json.Object("standard_errors", () => Parameters(physical).ToList().ForEach(each => json.Number(each.Name, each.Error)));
                    json.Number("error_c", physical.ErrorC);
                }));
            json.Object("regression", () => Model(json, "regression.yaml", fit.RegressionRefusal, fit.Regression?.Error, () =>
                {
                    json.Numbers("per_own_c", fit.Regression!.Model.PerOwnC);
                    json.Number("per_outdoor_c", fit.Regression.Model.PerOutdoorC);
                }));
            json.Texts("warnings", Warnings);
        });

    private IEnumerable<string> Warnings =>
        fit.Log.Warnings.Concat(
            new[] { (Name: "physical model", fit.Physical?.Error), (Name: "regression", fit.Regression?.Error) }
                .Where(model => model.Error?.Share > PoorFit)
                .Select(model =>
                    $"The {model.Name} misses the load by more than {Percent(PoorFit)}. A noisy sensor alone can do that to a heavy zone; so can gains or neighbours that the log lacks."
                )
        );

    private static string Load(LoadError? error) =>
        error is null
            ? "the load could not be tested"
            : $"load within {Amount(error.Kw)} kW, {Percent(error.Share)} of its mean (root mean squares)";

    private static string Number(double value) => (Math.Round(value, 9) + 0.0).ToString("G7", CultureInfo.InvariantCulture);

    private static string Numbers(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Number))}]";

    /// <summary>A JSON string is a YAML one.</summary>
    private static string Name(string name) =>
        name.Length > 0 && char.IsAsciiLetter(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? name
            : $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private IEnumerable<(string Name, double Value, double Error)> Parameters(TestedPhysics physical) =>
        ((string[])["kw_per_c", "kwh_per_c", .. fit.Log.Neighbours.Select(name => $"neighbours.{name}")]).Zip(
            ((double[])[physical.Model.KwPerC, physical.Model.KwhPerC, .. physical.Model.Neighbours]).Select(value => Math.Max(0, value)),
            physical.StandardErrors
        );

    private void Model(ResultJsonWriter json, string file, string? refusal, LoadError? error, Action members)
    {
        json.Flag("identified", refusal is null);
        if (refusal is not null)
        {
            json.Text("reason", refusal);
            return;
        }

        members();
        json.Number("error_kw", error?.Kw);
        json.Number("error_share", error?.Share);
        json.Text("yaml", Yaml.Single(each => each.Name == file).Text);
    }

    private string Zone(IEnumerable<string> keys) => $"zones:\n  {Name(zone)}:\n{string.Concat(keys.Select(key => $"    {key}\n"))}";

    private string Walls(IEnumerable<double> values) =>
        $"{{{string.Join(", ", fit.Log.Neighbours.Zip(values, (name, value) => $"{Name(name)}: {Number(value)}"))}}}";

    private IEnumerable<string> PhysicalKeys(PhysicalFit model) =>
        [
            $"kw_per_c: {Number(Math.Max(0, model.KwPerC))}",
            $"kwh_per_c: {Number(model.KwhPerC)}",
            .. model.Neighbours.Length > 0
                ? [$"neighbours: {Walls(model.Neighbours.Select(wall => Math.Max(0, wall)))}"]
                : Array.Empty<string>(),
            Gains(
                model.GainsKw.Length == 1 ? MeanGains.Select(kw => kw + model.GainsKw[0]) : model.GainsKw,
                model.GainsKw.Length == 1 ? $", plus {Amount(model.GainsKw[0])} kW that it does not explain" : null
            ),
        ];

    private IEnumerable<string> RegressionKeys(Domain.ZoneRegression model) =>
        [
            .. model.PerGainKw != 0 ? [Gains(MeanGains, "")] : Array.Empty<string>(),
            "regression:",
            Invariant($"  step_minutes: {model.StepMinutes}"),
            $"  constant_kw: {Number(model.ConstantKw)}",
            $"  per_gain_kw: {Number(model.PerGainKw)}",
            $"  per_outdoor_c: {Number(model.PerOutdoorC)}",
            $"  per_own_c: {Numbers(model.PerOwnC)}",
            .. model.PerNeighbourC.Count > 0
                ? [$"  per_neighbour_c: {Walls(fit.Log.Neighbours.Select(name => model.PerNeighbourC[name]))}"]
                : Array.Empty<string>(),
            $"  by_hour_kw: {Numbers(model.ByHourKw.Select(kw => Math.Round(kw, 3)))}",
        ];

    private IEnumerable<double> MeanGains =>
        fit.Log.Rows.ToLookup(row => row.Start.Hour, row => row.GainsKw) is var byHour
            ? Enumerable.Range(0, 24).Select(hour => byHour[hour].DefaultIfEmpty().Average())
            : [];

    private static string Gains(IEnumerable<double> byHour, string? besideLog) =>
        $"gains_kw: {Numbers(byHour.Select(kw => Math.Round(kw, 3)))}   # by hour of the day{(besideLog is null ? "" : $": the log's means{besideLog}")}";
}

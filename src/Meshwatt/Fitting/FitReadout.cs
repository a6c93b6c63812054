using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Meshwatt.Results;

namespace Meshwatt.Fitting;

/// <summary>Turns a fit into its result, with each model as YAML to paste under a node.</summary>
internal sealed class FitReadout(ZoneFit fit, string zone)
{
    /// <summary>A model whose load is further out than this share on the days left out gets a warning.</summary>
    private const double PoorFit = 0.3;

    public ZoneFitResult Result() =>
        new(fit.Log.File)
        {
            Rows = fit.Log.Rows.Count,
            StepMinutes = fit.Log.StepMinutes,
            Columns = [.. fit.Log.Columns.Select(column => (column.Role, column.Source))],
            FittedDays = fit.FittedDays,
            TestedDays = fit.TestedDays,
            Physical = fit.Physical is { } physical ? Physical(physical) : null,
            PhysicalRefusal = fit.PhysicalRefusal,
            Regression = fit.Regression is { } tested ? new(tested.Model, tested.Error, Zone(RegressionKeys(tested.Model))) : null,
            RegressionRefusal = fit.RegressionRefusal,
            Warnings = [.. fit.Log.Warnings, .. PoorFits()],
        };

    private FittedPhysics Physical(TestedPhysics tested)
    {
        var model = tested.Model;
        string[] names = ["kw_per_c", "kwh_per_c", .. fit.Log.Neighbours.Select(name => $"neighbours.{name}")];
        double[] values = [model.KwPerC, model.KwhPerC, .. model.Neighbours];
        var parameters = names.Select((name, i) => new FittedParameter(name, Math.Max(0, values[i]), tested.StandardErrors[i]));
        return new([.. parameters], [.. fit.Log.Neighbours], [.. model.GainsKw], Zone(PhysicalKeys(model)))
        {
            TimeConstantHours = model.TimeConstantHours,
            ErrorC = tested.ErrorC,
            Error = tested.Error,
        };
    }

    private static string Amount(double kw) => Invariant($"{ResultFormat.Clean(kw, ResultFormat.DecimalsOf(kw)):#,0.####}");

    private IEnumerable<string> PoorFits()
    {
        (string Name, LoadError? Error)[] models = [("physical model", fit.Physical?.Error), ("regression", fit.Regression?.Error)];
        foreach (var (name, _) in models.Where(model => model.Error?.Share > PoorFit))
        {
            yield return $"The {name} misses the load by more than {(int)Math.Round(100 * PoorFit)}%. "
                + "A noisy sensor alone can do that to a heavy zone; so can gains or neighbours that the log lacks.";
        }
    }

    private static string Number(double value) => (Math.Round(value, 9) + 0.0).ToString("G7", CultureInfo.InvariantCulture);

    private static string Numbers(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Number))}]";

    /// <summary>A JSON string is a YAML one.</summary>
    private static string Name(string name) =>
        name.Length > 0 && char.IsAsciiLetter(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? name
            : $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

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

    private IEnumerable<double> MeanGains
    {
        get
        {
            var byHour = fit.Log.Rows.ToLookup(row => row.Start.Hour, row => row.GainsKw);
            return Enumerable.Range(0, 24).Select(hour => byHour[hour].DefaultIfEmpty().Average());
        }
    }

    private static string Gains(IEnumerable<double> byHour, string? besideLog)
    {
        var source = besideLog is null ? "" : $": the log's means{besideLog}";
        return $"gains_kw: {Numbers(byHour.Select(kw => Math.Round(kw, 3)))}   # by hour of the day{source}";
    }
}

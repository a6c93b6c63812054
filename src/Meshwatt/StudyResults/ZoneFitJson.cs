using Meshwatt.IO.Json;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Gives the <c>result.json</c> of <c>hvac fit</c>.</summary>
internal static class ZoneFitJson
{
    public static string Write(ZoneFitResult fit) =>
        ResultJsonWriter.Document(json =>
        {
            json.Fields(
                new
                {
                    Format = ResultFormat.Revision,
                    ResultFormat.Version,
                    Study = "hvac fit",
                    fit.FittedDays,
                    fit.TestedDays,
                }
            );
            Model(json, "physical", fit.Physical, fit.PhysicalRefusal, Physical);
            Model(json, "regression", fit.Regression, fit.RegressionRefusal, Regression);
            json.Texts("warnings", fit.Warnings);
        });

    private static void Model<T>(ResultJsonWriter json, string name, T? model, string? refusal, Func<T, object> fields)
        where T : class =>
        json.Object(name, () => json.Fields(model is null ? new { Identified = false, Reason = refusal } : fields(model)));

    private static object Physical(FittedPhysics model) =>
        new
        {
            Identified = true,
            KwPerC = model.Parameters[0].Value,
            KwhPerC = model.Parameters[1].Value,
            Neighbours = model.Neighbours.Zip(model.Parameters.Skip(2)).ToDictionary(wall => wall.First, wall => wall.Second.Value),
            model.GainsKw,
            StandardErrors = model.Parameters.ToDictionary(each => each.Name, each => each.Error),
            model.ErrorC,
            ErrorKw = model.Error?.Kw,
            ErrorShare = model.Error?.Share,
            model.Yaml,
        };

    private static object Regression(FittedRegression fitted) =>
        new
        {
            Identified = true,
            fitted.Model.PerOwnC,
            fitted.Model.PerOutdoorC,
            ErrorKw = fitted.Error?.Kw,
            ErrorShare = fitted.Error?.Share,
            fitted.Yaml,
        };
}

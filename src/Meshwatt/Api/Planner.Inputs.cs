using Meshwatt.Fitting;
using Meshwatt.IO;
using Meshwatt.IO.Meters;
using Meshwatt.Studies.Checks;
using Meshwatt.Studies.Plans;

namespace Meshwatt;

// The studies that read a user's files and optimise nothing.
public static partial class Planner
{
    /// <summary>Says what was understood of a case, and how large the model of its plan would be.</summary>
    public static CaseCheckResult Check(Case @case, PlanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(@case);
        options = Checked(options);
        return CheckStudy.Run(AsAsked(@case, options), PlanSize.Of(@case.Site, options));
    }

    /// <summary>Learns a thermal zone from a trend log or EnergyPlus's output, as CSV or a workbook.</summary>
    /// <exception cref="UsageException">The zone and its neighbours have no names of their own.</exception>
    /// <exception cref="CaseException">The log cannot be used.</exception>
    public static ZoneFitResult FitZone(string log, ZoneFitOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        RequireSound(options);
        try
        {
            var fit = new ZoneFit(TrendLogFile.Read(log, options), options.StepMinutes);
            return new FitReadout(fit, options.ZoneName).Result();
        }
        catch (BadInputException error)
        {
            var problem = error.Diagnostic ?? new(log, 0, error.Message);
            throw new CaseException([problem with { Message = WithOptionsForKeys(problem.Message) }]);
        }
    }

    private static void RequireSound(ZoneFitOptions options)
    {
        var minutes = options.StepMinutes;
        OptionRange.Require(minutes >= 5 && 60 % minutes == 0, minutes, "5, 10, 15, 20, 30 or 60", nameof(options.StepMinutes));
        List<string> names = [options.ZoneName, .. options.Neighbours.Select(neighbour => neighbour.Name)];
        if (names.Distinct().Count() < names.Count || names.Exists(string.IsNullOrWhiteSpace))
        {
            throw new UsageException(
                "the zone and each --neighbour need names of their own, as in --zone east --neighbour core=core_temp."
            );
        }
    }

    /// <summary>The readers give their remedies as keys of a case, and a log has none.</summary>
    private static string WithOptionsForKeys(string message)
    {
        foreach (var key in (string[])["date_order", "decimal", "sheet", "stamps"])
        {
            message = message.Replace($"{key}: ", $"--{key.Replace('_', '-')} ", StringComparison.Ordinal);
        }

        return message.Replace(" beside the file", "", StringComparison.Ordinal);
    }
}

using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Meters;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Fitting;

/// <summary>Both models of a zone, each fitted on three days in four and tested on the fourth.</summary>
internal sealed class ZoneFit
{
    /// <summary>A parameter whose standard error is a larger share of it than this is not identified.</summary>
    public const double WidestError = 0.25;

    private const int LeastDays = 7;
    private const int Folds = 5;

    /// <summary>In °C: a smaller spread is a sensor's noise.</summary>
    private const double LeastSpread = 0.1;

    private readonly Dictionary<LocalDate, int> days;

    /// <param name="log">The record.</param>
    /// <param name="stepMinutes">The steps of the cases that the models are for.</param>
    /// <exception cref="BadInputException">The record identifies neither model.</exception>
    public ZoneFit(TrendLog log, int stepMinutes)
    {
        (Log, days) = (log, log.Rows.Select(row => row.Start.Date).Distinct().Index().ToDictionary(day => day.Item, day => day.Index));
        RequireUsableLog(stepMinutes);

        var steps = log.Every(stepMinutes);
        var regression = new RegressionFit(steps, IsFitted);
        var tested = regression.Usable.Where(row => !IsFitted(steps.Rows[row].Start.Date)).ToList();
        LoadError? Test(Func<int, double> predicted) =>
            tested.Count == 0
                ? null
                : new(
                    Rms(tested.Select(row => predicted(row) - steps.Rows[row].CoolingKw)),
                    tested.Average(row => Math.Abs(steps.Rows[row].CoolingKw))
                );
        RegressionRefusal = regression.Refusal;
        Regression = RegressionRefusal is null ? new(regression.Model(), Test(regression.CoolingKw)) : null;

        var physical = PhysicalFit.Of(log, [.. log.Rows.Where(row => IsFitted(row.Start.Date))]);
        var errors = StandardErrors();
        PhysicalRefusal = RefusalOf(physical, errors);
        Physical = PhysicalRefusal is null
            ? new(
                physical,
                errors,
                TemperatureError(physical),
                Test(row => physical.CoolingKw(steps.Rows[row], steps.Rows[row - 1].Celsius, stepMinutes / 60.0))
            )
            : null;
        if (Physical is null && Regression is null)
        {
            throw new BadInputException(
                $"the log identifies neither model. For the physical one, {PhysicalRefusal}. "
                    + $"For the regression, {RegressionRefusal}. Check the columns, or {Remedy}"
            );
        }
    }

    public TrendLog Log { get; }

    public int FittedDays => days.Keys.Count(IsFitted);

    public int TestedDays => days.Count - FittedDays;

    /// <summary>Null where <see cref="PhysicalRefusal"/> says why.</summary>
    public TestedPhysics? Physical { get; }

    public string? PhysicalRefusal { get; }

    /// <summary>Null where <see cref="RegressionRefusal"/> says why.</summary>
    public TestedRegression? Regression { get; }

    public string? RegressionRefusal { get; }

    private static string Remedy => "record weeks in which the set-point moves by a few degrees, at different hours on different days";

    private static double Rms(IEnumerable<double> errors) =>
        Math.Sqrt(errors.Select(error => error * error).DefaultIfEmpty(double.NaN).Average());

    private static double[] Parameters(PhysicalFit fit) => [fit.KwPerC, fit.KwhPerC, .. fit.Neighbours];

    private void RequireUsableLog(int stepMinutes)
    {
        var hours = Log.Rows.Count * Log.StepMinutes / 60.0;
        if (hours < (24 * LeastDays) - 1)
        {
            throw new BadInputException(
                Invariant(
                    $"the log has {hours / 24:0.#} days of usable rows, and a fit needs {LeastDays}; record for longer, best for some weeks"
                )
            );
        }

        if (stepMinutes % Log.StepMinutes != 0)
        {
            throw new BadInputException(
                Invariant($"the rows last {Log.StepMinutes} minutes, which do not make up steps of {stepMinutes}; ")
                    + "choose a multiple with --step-minutes"
            );
        }

        var apart = Log.HasGains ? "" : " apart from the same daily pattern";
        if (Spread(row => row.Celsius) < LeastSpread)
        {
            throw new BadInputException($"the zone's temperature hardly moves{apart}, so the log cannot show its thermal mass; {Remedy}");
        }

        if (Spread(row => row.CoolingKw) <= 0.01 * Log.Rows.Average(row => Math.Abs(row.CoolingKw)))
        {
            throw new BadInputException($"the heat and cooling never change{apart}, so the log cannot show what a kW does; {Remedy}");
        }
    }

    /// <summary>Four is prime to seven, so every day of the week is both fitted and tested.</summary>
    private bool IsFitted(LocalDate date) => days[date] % 4 != 3;

    /// <summary>Unknown gains can explain whatever happens at the same time on every day, so that does not count.</summary>
    private double Spread(Func<TrendRow, double> value) =>
        Rms(
            from row in Log.Rows
            group value(row) by Log.HasGains ? LocalTime.Midnight : row.Start.TimeOfDay into alike
            let mean = alike.Average()
            from each in alike
            select each - mean
        );

    /// <summary>
    /// By the jackknife, which leaves out a fifth of the days in turn. It does not assume that one step's error is independent of the
    /// next's.
    /// </summary>
    private double[] StandardErrors()
    {
        var fitted = days.Keys.Where(IsFitted).Index().ToDictionary(day => day.Item, day => day.Index * Folds / FittedDays);
        PhysicalFit Without(int fold) =>
            PhysicalFit.Of(Log, [.. Log.Rows.Where(row => fitted.GetValueOrDefault(row.Start.Date, fold) != fold)]);
        var fits = Enumerable.Range(0, Folds).Select(Without).Select(Parameters).ToList();
        double ErrorOf(int parameter)
        {
            var mean = fits.Average(fit => fit[parameter]);
            return Math.Sqrt(Folds - 1) * Rms(fits.Select(fit => fit[parameter] - mean));
        }

        return [.. Enumerable.Range(0, fits[0].Length).Select(ErrorOf)];
    }

    private string? RefusalOf(PhysicalFit fit, double[] errors)
    {
        string[] names = ["kw_per_c", "kwh_per_c", .. Log.Neighbours.Select(name => $"the flow to {name}")];
        var (values, all) = (Parameters(fit), fit.KwPerC + fit.Neighbours.Sum());

        if (!Array.TrueForAll(values, double.IsFinite))
        {
            return "the heat and cooling have no effect that the hour of the day does not explain";
        }

        for (var j = 0; j < names.Length; j++)
        {
            // One wall may pass next to nothing, so each is judged against all of them together.
            var isMass = j == 1;
            var (least, scale) = isMass ? (0, values[j]) : (-2 * errors[j], all);
            var isIdentified = values[j] >= least && errors[j] <= WidestError * scale;
            if (!isIdentified)
            {
                return Invariant($"{names[j]} comes out as {values[j]:G3} ± {errors[j]:G2}");
            }
        }

        return fit.TimeConstantHours is <= PhysicalFit.Fastest or >= PhysicalFit.Slowest
            ? Invariant($"its time constant is not between {PhysicalFit.Fastest} and {PhysicalFit.Slowest} hours")
            : null;
    }

    /// <summary>Each day that was left out is simulated from the reading before it.</summary>
    private double TemperatureError(PhysicalFit fit)
    {
        var (errors, celsius) = (new List<double>(), double.NaN);
        foreach (var (earlier, row) in Log.Rows.Zip(Log.Rows.Skip(1)))
        {
            if (IsFitted(row.Start.Date) || !Log.Follows(row, earlier))
            {
                celsius = double.NaN;
                continue;
            }

            var before = double.IsNaN(celsius) ? earlier.Celsius : celsius;
            celsius = fit.Celsius(row, before, Log.StepMinutes / 60.0);
            errors.Add(celsius - row.Celsius);
        }

        return Rms(errors);
    }
}

/// <summary>
/// The physical model, with the standard errors of <c>kw_per_c</c>, <c>kwh_per_c</c> and each neighbour, and its errors on the days left
/// out.
/// </summary>
internal sealed record TestedPhysics(PhysicalFit Model, double[] StandardErrors, double ErrorC, LoadError? Error);

internal sealed record TestedRegression(ZoneRegression Model, LoadError? Error);

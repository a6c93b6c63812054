using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Makes and counts the audit's comparisons. One that fails in many steps gives one finding, for its worst step.</summary>
internal sealed class Comparisons(Schedule schedule)
{
    /// <summary>In kW, kWh or per unit: what a solver's rounding may leave in one step or size.</summary>
    public const double Rounding = 1e-4;

    private const double TotalRounding = 0.01;
    private const double Relative = 1e-6;
    private const int MostFindings = 40;

    private readonly List<string> findings = [];
    private long count;

    public void Require(bool holds, string finding)
    {
        count++;
        if (!holds)
        {
            findings.Add(finding);
        }
    }

    public void Same(string what, double value, double expected) => Same(what, value, expected, Rounding);

    public void SameTotal(string what, double value, double expected) => Same(what, value, expected, TotalRounding);

    public void AtMost(string what, double value, double? limit, string limitName) => AtMost(what, value, limit, limitName, Rounding);

    public void TotalAtMost(string what, double value, double? limit, string limitName) =>
        AtMost(what, value, limit, limitName, TotalRounding);

    public void AtLeast(string what, double value, double limit, string limitName) =>
        Require(Excess(limit, value, Rounding) <= 0, Invariant($"{what} is {value:0.####}, below {limitName} ({limit:0.####})"));

    public void Same(string what, Func<int, double> value, Func<int, double> expected, string because) =>
        EachStep(
            step => Difference(value(step), expected(step), Rounding),
            step => Invariant($"{what} is {value(step):0.####}, but {because} {expected(step):0.####}")
        );

    public void AtMost(string what, Func<int, double> value, Func<int, double> limit, string limitName) =>
        EachStep(
            step => Excess(value(step), limit(step), Rounding),
            step => Invariant($"{what} is {value(step):0.####}, above {limitName} ({limit(step):0.####})")
        );

    public void AtMost(string what, Func<int, double> value, double? limit, string limitName)
    {
        if (limit is { } most)
        {
            AtMost(what, value, _ => most, limitName);
        }
    }

    public void AtLeast(string what, Func<int, double> value, double limit, string limitName) =>
        EachStep(
            step => Excess(limit, value(step), Rounding),
            step => Invariant($"{what} is {value(step):0.####}, below {limitName} ({limit:0.####})")
        );

    public void FromZeroTo(string what, Func<int, double> value, Func<int, double> limit, string limitName)
    {
        AtLeast(what, value, 0, "zero");
        AtMost(what, value, limit, limitName);
    }

    public void Zero(string what, Func<int, double> value, string because) =>
        EachStep(step => Difference(value(step), 0, Rounding), step => Invariant($"{what} is {value(step):0.####}, but {because}"));

    public PlanCheck ToReport() =>
        new(
            count,
            findings.Count > MostFindings
                ? [.. findings.Take(MostFindings), Invariant($"and {findings.Count - MostFindings} more")]
                : [.. findings]
        );

    /// <summary>Above zero where the value passes the limit by more than the tolerance, or either is not a number.</summary>
    private static double Excess(double value, double limit, double rounding) =>
        double.IsFinite(value - limit)
            ? value - limit - rounding - (Relative * Math.Max(Math.Abs(value), Math.Abs(limit)))
            : double.PositiveInfinity;

    private static double Difference(double a, double b, double rounding) => Excess(Math.Max(a, b), Math.Min(a, b), rounding);

    private void Same(string what, double value, double expected, double rounding) =>
        Require(Difference(value, expected, rounding) <= 0, Invariant($"{what} is {value:0.####}, but the audit finds {expected:0.####}"));

    private void AtMost(string what, double value, double? limit, string limitName, double rounding)
    {
        if (limit is { } most)
        {
            Require(Excess(value, most, rounding) <= 0, Invariant($"{what} is {value:0.####}, above {limitName} ({most:0.####})"));
        }
    }

    private void EachStep(Func<int, double> excess, Func<int, string> describe)
    {
        var (failed, worst, most) = (0, 0, 0.0);
        for (var step = 0; step < schedule.Steps.Count; step++)
        {
            if (excess(step) is > 0 and var amount)
            {
                failed++;
                (worst, most) = amount > most ? (step, amount) : (worst, most);
            }
        }

        count += schedule.Steps.Count;
        if (failed > 0)
        {
            findings.Add(
                $"{schedule.Timeline.Label(schedule.Steps[worst])}: {describe(worst)}{(failed > 1 ? Invariant($" (the worst of {failed} steps)") : "")}"
            );
        }
    }
}

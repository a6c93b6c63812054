using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;

namespace Meshwatt.Studies.Why;

/// <summary>
/// Finds by bisection the price cut at which a first kW pays, where a payback limit bars it at the full price.
/// Each cut is written into the limits on money, which a dual value alone cannot do.
/// </summary>
/// <param name="problem">The plan's problem. Its constraints are changed for each trial, and then restored.</param>
/// <param name="analyse">Starts an analysis of the problem as it then is, as one LP with one option.</param>
internal sealed class DiscountSearch(Problem problem, Func<UnusedOption, PostOptimalAnalysis> analyse)
{
    private const double Accuracy = 5e-4;

    /// <summary>The effort so far, as <see cref="PostOptimalAnalysis.Work"/> counts it.</summary>
    public long Work { get; private set; }

    /// <summary>The candidate's rejection, which has no cut where a trial could not be solved.</summary>
    public Rejection Judge(UnbuiltCandidate candidate)
    {
        var (tooSmall, enough, rejection) = (0.0, 1.0, candidate.Rejection);
        while (enough - tooSmall > Accuracy)
        {
            var cut = (tooSmall + enough) / 2;
            if (MarginalValuesAt(cut, candidate) is not (var optimum, [{ } loss]))
            {
                return candidate.Rejection;
            }

            (tooSmall, enough, rejection) = loss <= cut ? (tooSmall, cut, candidate.TimedAs(optimum.Shared)) : (cut, enough, rejection);
        }

        return rejection with
        {
            Cut = enough,
            Basis = CutBasis.Margin,
        };
    }

    private static Row Less(Row row, Linear amount)
    {
        var factors = new SortedDictionary<int, double>(row.Columns.Zip(row.Factors).ToDictionary());
        foreach (var term in amount.Terms)
        {
            var column = ~term.Column(0);
            factors[column] = factors.GetValueOrDefault(column) - term.Factor(0);
        }

        return row with
        {
            Columns = [.. factors.Keys],
            Factors = [.. factors.Values],
        };
    }

    private (Reoptimum Answer, double?[] Losses)? MarginalValuesAt(double cut, UnbuiltCandidate candidate)
    {
        var rows = problem.Shared.Rows;
        var original = candidate.Charges.Select(charge => (charge.Row, Value: rows[charge.Row])).ToList();
        try
        {
            foreach (var charge in candidate.Charges)
            {
                rows[charge.Row] = Less(rows[charge.Row], cut * charge.Amount);
            }

            var analysis = analyse(candidate.AtAnyTime);
            var values = analysis.MarginalValues(rounds: 0, known: null);
            Work += analysis.Work;
            return values;
        }
        finally
        {
            original.ForEach(each => rows[each.Row] = each.Value);
        }
    }
}

/// <summary>The part of a shared constraint on money that a candidate's capital costs make up.</summary>
internal sealed record CapitalCharge(int Row, Linear Amount, bool IsPayback);

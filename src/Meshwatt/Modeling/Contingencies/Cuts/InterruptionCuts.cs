using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>Holds a variable for each failure up to what that does in a year, from the starts of one period.</summary>
internal sealed class InterruptionCuts : ContingencyCutGenerator
{
    /// <summary>The relative error of each variable in a plan that is confirmed.</summary>
    private const double Confirmed = 2e-4;
    private const double Loosest = 2.5e-3;
    private const double Finest = 1e-6;
    private const int ExactOnceIn = 8;

    private readonly ImpactWeights measure;
    private readonly double scale;
    private readonly NamedGroup family;
    private readonly Linear[] harms;
    private readonly Dictionary<PostContingencyState, double> certain = [];
    private readonly HashSet<(PostContingencyState, int)> noted = [];
    private readonly int[] confirmations;
    private double accuracy;

    /// <param name="period">The period.</param>
    /// <param name="name">Names the rows and columns.</param>
    /// <param name="contingencies">The failures.</param>
    /// <param name="weight">What counts, and what that is multiplied by.</param>
    /// <param name="uses">The design decisions that failures rest on.</param>
    /// <param name="year">Where there are too many to try them all in every solve, a screen of every step.</param>
    public InterruptionCuts(
        Period period,
        string name,
        IReadOnlyList<Contingency> contingencies,
        (ImpactWeights ImpactWeights, double Scale) weight,
        IReadOnlyList<Linear> uses,
        ContingencyScreen? year
    )
        : base(period, contingencies, uses, year)
    {
        ((measure, scale), family, confirmations) = (weight, new(name), new int[contingencies.Count]);

        // Variables come a step at a time, so each step holds other failures.
        harms =
        [
            .. contingencies
                .Chunk(period.Steps)
                .Select(
                    (chunk, i) =>
                        period.Block.Variable(
                            new(Invariant($"{name}.{i}")),
                            0,
                            period.Each(step => step < chunk.Length ? double.PositiveInfinity : 0)
                        )
                ),
        ];
    }

    /// <summary>Summed over the steps, the period's part of the year's harm.</summary>
    public Linear InterruptionImpact => Linear.Sum(harms);

    protected override bool Test(Watch watch, PostContingencyState aftermath, Trial trial)
    {
        var (count, fewer) = watch.Contingency.CountIn(trial.Value);
        var (hours, times) = (aftermath.Failure.RepairHours!.Value, scale * count * aftermath.Failure.PerYear * Days[0].Share);
        if (watch.Exposures.Count == 0)
        {
            watch.Exposures.AddRange(
                Days.Select(day => new ContingencyEvaluator(aftermath, day, measure, hours, mayJoin: true, mayPool: IsLarge))
            );
        }

        if (!certain.TryGetValue(aftermath, out var least))
        {
            certain[aftermath] = least = watch.Exposures.Sum(exposure =>
                Enumerable
                    .Range(0, exposure.Day.Count)
                    .Sum(start => exposure.Certain(start).Sum(each => measure.Of(each.InterruptionImpact)))
            );
        }

        var (tangents, amount, most) = (new List<Linear> { least }, least, least);
        var isOpen = count > 0 && !IsCleared(watch, aftermath, isWhole: true, hours, trial);

        // A limit must hold exactly. Money is worked out anew for the result, so rows from every start are needed only now and then.
        var isExact = isOpen && (measure.Money > 0 ? trial.Confirms && confirmations[watch.Number]++ % ExactOnceIn == 1 : !IsRough(trial));
        var isWhole = trial.Confirms && measure.Money == 0 && HasSets;
        foreach (var kept in isOpen ? watch.Exposures : [])
        {
            var exact = isExact && kept.IsPooled ? new ContingencyEvaluator(aftermath, kept.Day, measure, hours, mayJoin: false) : null;
            var exposure = exact ?? kept;
            (exposure.IsRelaxed, exposure.Sets) = (!trial.Confirms, isWhole ? CommitmentEffort.Promise : null);
            foreach (var loss in exposure.Losses(trial.Value, trial.InitialState, () => ContingencyEvaluator.Noise, IsRough(trial)))
            {
                if (!double.IsFinite(loss.Amount))
                {
                    return watch.IsHarmless = false;
                }

                tangents.Add(Tangent(exposure, loss, trial));
                (amount, most) = (amount + loss.Amount, most + loss.Most);
            }
        }

        var (harm, otherwise) = (harms[watch.Number / Period.Steps][watch.Number % Period.Steps], aftermath.Otherwise + fewer);
        accuracy = trial.Confirms ? accuracy : Math.Max(trial.Accuracy / 4, Finest);

        // A large plan's money need only be as near as the gap, since it is worked out anew for the result.
        var error =
            (
                !trial.Confirms ? accuracy
                : IsLarge && measure.Money > 0 ? Math.Clamp(2 * accuracy, Confirmed, Loosest)
                : Confirmed
            )
            * times
            * amount;
        var row = times * Unless(Linear.Sum(tangents), most, otherwise);
        var isBackOff = trial.Confirms && tangents.Count > 1 && (isWhole || Weakens(aftermath));
        var passed = !Note(family, row, harm, trial, error + ((trial.Confirms ? 10 : 1) * ContingencyEvaluator.Noise), isBackOff);
        if (passed && least > 0 && tangents.Count == 1 && noted.Add((aftermath, count)))
        {
            // A failure that no dispatch is needed for is not tried again, so its row must be known.
            Note(family, row, harm, trial, double.NegativeInfinity);
        }

        watch.IsHarmless = tangents.Count == 1;
        return passed;
    }
}

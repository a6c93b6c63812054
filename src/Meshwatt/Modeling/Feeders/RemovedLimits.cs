using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// The limits of the removed buses and branches. A relaxation keeps them as far as its bounds can tell. A plan must keep them in the
/// flows that are read out of it, and have nearly the exact losses there.
/// </summary>
internal sealed class RemovedLimits(Period period, NetworkReduction reduction, IReadOnlyList<SubfeederModel> models) : LazyConstraint
{
    /// <summary>In per unit or kVA: half of what the audit allows.</summary>
    private const double Rounding = 5e-5;

    /// <summary>
    /// A plan's losses in the subfeeders may be off by the largest of a share of them, a share of the loads there, and some kW.
    /// Each is well inside what the AC check allows.
    /// </summary>
    private const double LossShare = 0.01;
    private const double LoadShare = 5e-5;
    private const double LossKw = 5e-4;

    /// <summary>A remainder makes up this share of an error, since the rest may be the tangents', and beyond its reach.</summary>
    private const double Correction = 0.75;

    /// <summary>A limit moves by a little more than it was passed, so that one correction is usually enough.</summary>
    private const double Overshoot = 1.1;

    private readonly SectionModel[] sections = [.. models.OfType<SectionModel>()];

    public override IEnumerable<Linear> Inputs => sections.SelectMany(section => section.Inputs);

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        foreach (var section in sections)
        {
            section.Separate(point, rows);
        }
    }

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var (draws, before) = (reduction.Draws(period), backOffs.Count);
        SubfeederFlow[] flows = [.. models.Select(model => new SubfeederFlow(model.Subfeeder, draws))];
        for (var step = 0; step < period.Steps; step++)
        {
            var (exactKw, missingKw, loadKw) = (0.0, 0.0, 0.0);
            for (var i = 0; i < flows.Length; i++)
            {
                var ends = models[i].EndsAt(point, step);
                flows[i].Solve(ends, step);
                loadKw += ends.Taken.Real - ends.Given.Real;
                (exactKw, missingKw) = (exactKw + flows[i].ExactLoss.Real, missingKw + flows[i].Missing.Real);
            }

            var isOff = Math.Abs(missingKw) > Math.Max(Math.Max(LossShare * exactKw, LoadShare * loadKw), LossKw);
            for (var i = 0; i < flows.Length; i++)
            {
                KeepVoltages(models[i], flows[i], point, step, backOffs);
                KeepRatings(models[i], flows[i], point, step, backOffs);
                KeepLosses(models[i], flows[i], point, step, isOff, backOffs);
            }
        }

        return backOffs.Count > before ? Verification.BackedOff : Verification.Passed;
    }

    private static void KeepRatings(SubfeederModel model, SubfeederFlow flow, Point point, int step, List<Row> backOffs)
    {
        if (model is not SectionModel { Ratings: [_, ..] ends })
        {
            return;
        }

        var worst = 0.0;
        for (var i = 1; i <= model.Subfeeder.FarEnd; i++)
        {
            // A current is left to the AC check. A circle's polygon allows a little more than the rating.
            if (model.Subfeeder.Spans[i].Branch is { LimitsCurrent: false, Kva: { } rating })
            {
                var excess = flow.Loading(i) - 1;
                worst = excess > (Tolerance.Zero / 2) + (Rounding / rating) ? Math.Max(worst, excess) : worst;
            }
        }

        backOffs.AddRange(worst > 0 ? ends.MaxBy(end => end.Loading(point, step))!.BackOff(point, step, Overshoot * worst) : []);
    }

    /// <summary>Moves a remainder where the subfeeder would give power, or has its part in a step's error.</summary>
    private static void KeepLosses(SubfeederModel model, SubfeederFlow flow, Point point, int step, bool isStepOff, List<Row> backOffs)
    {
        var (planned, missing) = (flow.ExactLoss - flow.Missing, flow.Missing);
        if (planned.Real < -Rounding || (isStepOff && Math.Abs(missing.Real) > (LossShare / 2 * flow.ExactLoss.Real) + Rounding))
        {
            Move("kw_remainder_back_off", model.Remainder.Kw, missing.Real);
        }

        if (planned.Imaginary < -Rounding)
        {
            Move("kvar_remainder_back_off", model.Remainder.Kvar, missing.Imaginary);
        }

        void Move(string what, Linear remainder, double error)
        {
            var change = Math.Max(Correction * error, -point[remainder, step]);
            if (!remainder.IsConstant && Math.Abs(change) > Tolerance.Zero)
            {
                backOffs.Add(point.BackOffRow(model.Head.Family(what), remainder, step, change) with { Role = RowRole.Limiting });
            }
        }
    }

    private void KeepVoltages(SubfeederModel model, SubfeederFlow flow, Point point, int step, List<Row> backOffs)
    {
        var (voltages, lowest, highest) = (flow.Voltages, 1, 1);
        for (var i = 2; i < voltages.Length; i++)
        {
            if (model.Subfeeder.IsRemoved(i))
            {
                (lowest, highest) = (voltages[i] < voltages[lowest] ? i : lowest, voltages[i] > voltages[highest] ? i : highest);
            }
        }

        var band = period.Site.Network.Voltage;
        var (below, above) = (band.Min - Math.Sqrt(voltages[lowest]), Math.Sqrt(voltages[highest]) - band.Max);
        if (below > Rounding)
        {
            backOffs.Add(model.BackOff(point, lowest, step, Overshoot * below));
        }

        if (above > Rounding)
        {
            backOffs.Add(model.BackOff(point, highest, step, -Overshoot * above));
        }
    }
}

using System.Numerics;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Feeders;

/// <summary>A section as one branch with one loss, whose flow is measured where the loads along it balance.</summary>
internal sealed class SectionModel : SubfeederModel
{
    /// <summary>A removed bus's limit is likely to bind where the loads alone bring its squared voltage this near to it.</summary>
    private const double Near = 0.005;

    /// <summary>No remainder weighs more than this many times another in the constraint that they share.</summary>
    private const double WidestWeights = 1e3;

    /// <summary>The shares of the nominal drop along the section that equipment beyond it might take away.</summary>
    private static readonly double[] Lifts = [0, 0.5, 1, 1.5];

    private readonly SectionBounds bounds;

    public SectionModel(Period period, Subfeeder subfeeder, Voltages voltages, NominalFlow nominal, Interval band)
        : base(period, subfeeder, voltages)
    {
        bounds = new(subfeeder, band, nominal, period.Steps);
        var (root, farEnd) = (subfeeder.Buses[0], subfeeder.Buses[subfeeder.FarEnd]);
        var (first, last) = (subfeeder.Spans[1].Branch, subfeeder.Spans[subfeeder.FarEnd].Branch);
        var (tail, farVoltage) = (EndOf(period, subfeeder, subfeeder.FarEnd, subfeeder.FarEnd), voltages.Squared(farEnd));
        Loss = Flow(last, farVoltage, band);
        SectionEstimate[] atRoot = [.. Enumerable.Range(0, period.Steps).Select(step => bounds.Voltage(0, step))];
        Remainder = (Rest("kw_remainder", bounds.Kw, 1), Rest("kvar_remainder", bounds.Kvar, 1));
        DropRemainder = Rest("drop_remainder", atRoot, Voltages.Stretch);
        Head.Require("voltage_drop", Voltages.Stretch * (voltages.Squared(root) - Least(atRoot)) == DropRemainder);
        voltages.TieAngles(Head, root, farEnd);
        LimitRemainders((Remainder.Kw, bounds.Kw, 1), (Remainder.Kvar, bounds.Kvar, 1), (DropRemainder, atRoot, Voltages.Stretch));

        var (nearShunt, farShunt) = (subfeeder.Admittances[0], subfeeder.Admittances[subfeeder.FarEnd]);
        Taken = (
            Least(bounds.Kw) + Remainder.Kw + (nearShunt.Real * voltages.Squared(root)),
            Least(bounds.Kvar) + Remainder.Kvar + (nearShunt.Imaginary * voltages.Squared(root))
        );
        Given = (
            Loss.P - Array.ConvertAll(bounds.MeanFlow, flow => flow.Real) - (farShunt.Real * farVoltage),
            Loss.Q - Array.ConvertAll(bounds.MeanFlow, flow => flow.Imaginary) - (farShunt.Imaginary * farVoltage)
        );
        Inject(Head, -Taken.Kw, -Taken.Kvar);
        Inject(tail, Given.Kw, Given.Kvar);
        Ratings = [.. Rate(Head, first, root, Taken), .. Rate(tail, last, farEnd, Given)];
        RequireLikelyLimits(nominal, band);
    }

    public LossyBranch Loss { get; }

    public Linear DropRemainder { get; }

    /// <summary>At its two ends, which have its weakest branches; none where it has no rating.</summary>
    public Circle[] Ratings { get; }

    /// <summary>All that its lazy constraints are made from.</summary>
    public IEnumerable<Linear> Inputs
    {
        get
        {
            yield return Loss.P + Loss.Q + Loss.SquaredVoltage + (Loss.Loss / Loss.Z);
            for (var bus = 1; bus < Subfeeder.FarEnd; bus++)
            {
                SectionEstimate[] estimates = [.. Enumerable.Range(0, Period.Steps).Select(step => bounds.Voltage(bus, step))];
                yield return Least(estimates) - Period.Each(step => bounds.Limits(bus, step).Ceiling);
                yield return Least(Array.ConvertAll(estimates, each => each.Upper)) - Period.Each(step => bounds.Limits(bus, step).Floor);
            }
        }
    }

    /// <summary>Adds, for each step and edge of the band, the limit of the removed bus that is furthest beyond it.</summary>
    public void Separate(Point point, List<Row> rows)
    {
        for (var step = 0; step < Period.Steps; step++)
        {
            var (kw, kvar) = (point[Loss.P, step], point[Loss.Q, step]);
            var (voltage, current) = (point[Loss.SquaredVoltage, step], point[Loss.Loss, step] / Loss.Z);
            var (low, high) = ((Bus: 0, By: Tolerance.Zero), (Bus: 0, By: Tolerance.Zero));
            for (var bus = 1; bus < Subfeeder.FarEnd; bus++)
            {
                var (estimate, limits) = (bounds.Voltage(bus, step), bounds.Limits(bus, step));
                var below = limits.Floor - estimate.Upper.At(kw, kvar, voltage, current);
                var above = estimate.At(kw, kvar, voltage, current) - limits.Ceiling;
                low = below > low.By ? (bus, below) : low;
                high = above > high.By ? (bus, above) : high;
            }

            if (low.Bus > 0)
            {
                rows.Add(Limit(low.Bus, step, isFloor: true));
            }

            if (high.Bus > 0)
            {
                rows.Add(Limit(high.Bus, step, isFloor: false));
            }
        }
    }

    public override Row BackOff(Point point, int bus, int step, double change)
    {
        // The remainder lifts the root above its lower bound, and each bus between by its share.
        var anchor = Subfeeder.Anchors[bus];
        var rise = (Voltages.Stretch * Least([bounds.Voltage(anchor, step)])) + ((1 - Subfeeder.Distances[anchor]) * DropRemainder);
        return point.BackOffRow(Head.Family("voltage_back_off"), rise, step, Voltages.Slope(1) * change);
    }

    private LossyBranch Flow(CircuitBranch last, Linear farVoltage, Interval band)
    {
        var (z, lowest) = (Subfeeder.Impedance.Magnitude, Math.Sqrt(band.Low));
        var rating = (last.IsRatingIgnored ? null : last.Kva) ?? double.PositiveInfinity;
        var arriving = (rating * (last.LimitsCurrent ? Math.Sqrt(band.High) : 1)) + (last.EndShunt.Magnitude * band.High);
        var most = Array.ConvertAll(bounds.MeanFlow, flow => arriving + flow.Magnitude);

        // Past a drop of the whole lowest voltage, a flow has no stable solution.
        double MostLoss(Complex mean) => LossyBranch.MostLoss(z, Math.Min(arriving / lowest, lowest / z) + (mean.Magnitude / lowest));
        var (kw, kvar) = (Head.Signed("section_kw", most), Head.Signed("section_kvar", most));
        return new(Head.Family("loss"), z, kw, kvar, farVoltage, Head.Variable("loss_kva", Array.ConvertAll(bounds.MeanFlow, MostLoss)));
    }

    private Linear Least(SectionEstimate[] estimates)
    {
        Linear Each(Converter<SectionEstimate, double> part) => Array.ConvertAll(estimates, part);
        return Linear.Sum([
            Each(each => each.Constant),
            Each(each => each.Kw) * Loss.P,
            Each(each => each.Kvar) * Loss.Q,
            Each(each => each.Voltage) * Loss.SquaredVoltage,
            Each(each => each.SquaredCurrent / Loss.Z) * Loss.Loss,
        ]);
    }

    /// <summary>A variable that reaches an estimate's width at the largest loss.</summary>
    private Linear Rest(string what, SectionEstimate[] estimates, double scale)
    {
        double MostCurrent(int step) => Period.Block.Model.Columns[Loss.Loss.Terms[0].Column(step)].Upper / Loss.Z;
        return Head.Variable(what, Period.Each(step => scale * estimates[step].WidthAt(MostCurrent(step))));
    }

    /// <summary>
    /// Each remainder is at most its estimate's width. One weighted sum of those limits does for all, since a plan seldom gains by any.
    /// </summary>
    private void LimitRemainders(params (Linear Variable, SectionEstimate[] Estimates, double Scale)[] remainders)
    {
        double Likely(SectionEstimate estimate, int step) => estimate.WidthAt(Math.Pow(bounds.LikelyCurrent[step], 2));
        var widths = Array.ConvertAll(remainders, each => Period.Each(step => each.Scale * Likely(each.Estimates[step], step)));
        var widest = Period.Each(step => Math.Max(widths.Max(each => each[step]), Tolerance.Zero));
        var excesses = remainders.Zip(widths, (each, width) =>
        {
            Linear weight = Period.Each(step => Math.Min(widest[step] / width[step], WidestWeights));
            Linear constant = Array.ConvertAll(each.Estimates, estimate => estimate.Width);
            var growing = Array.ConvertAll(each.Estimates, estimate => estimate.WidthPerSquaredCurrent / Loss.Z) * Loss.Loss;
            return weight * (each.Variable - (each.Scale * (constant + growing)));
        });
        Head.Require("remainders", Linear.Sum(excesses) <= 0);
    }

    private Circle[] Rate(Component end, CircuitBranch branch, int bus, (Linear Kw, Linear Kvar) flow)
    {
        if (branch is not { IsRatingIgnored: false, Kva: { } kva })
        {
            return [];
        }

        var family = end.Family("rating", ElectricFlow.RatingOf(branch));
        return [Circle.Require(Period.Block, family, flow.Kw, flow.Kvar, kva, branch.LimitsCurrent ? Voltages.Squared(bus) : null)];
    }

    /// <summary>Writes out the limits of the buses that would be the worst, were the loads' drop partly undone from beyond.</summary>
    private void RequireLikelyLimits(NominalFlow nominal, Interval band)
    {
        var (margins, chosen) = (new double[Subfeeder.FarEnd + 1], new HashSet<int>());
        for (var step = 0; step < Period.Steps; step++)
        {
            Require(step, isFloor: true);
            Require(step, isFloor: false);
        }

        void Require(int step, bool isFloor)
        {
            for (var bus = 0; bus < margins.Length; bus++)
            {
                var limits = Subfeeder.IsRemoved(bus) ? bounds.Limits(bus, step) : new(band.Low, bus, band.High, bus);
                var voltage = nominal.Voltages[Subfeeder.Buses[bus]][step];
                margins[bus] = isFloor ? voltage - limits.Floor : limits.Ceiling - voltage;
            }

            if (margins.Min() > Near)
            {
                return;
            }

            chosen.Clear();
            foreach (var lift in Lifts)
            {
                var atFarEnd = lift * (margins[0] - margins[^1]);
                var worst = Enumerable.Range(0, margins.Length).MinBy(bus => margins[bus] + (atFarEnd * Subfeeder.Distances[bus]));
                if (Subfeeder.IsRemoved(worst) && margins[worst] <= Near && chosen.Add(worst))
                {
                    Period.Block.Model.Rows.Add(Limit(worst, step, isFloor));
                }
            }
        }
    }

    /// <summary>A bus's upper bound must reach its floor, and its lower bound may not pass its ceiling.</summary>
    private Row Limit(int bus, int step, bool isFloor)
    {
        const double stretch = Voltages.Stretch;
        var (limits, estimate) = (bounds.Limits(bus, step), isFloor ? bounds.Voltage(bus, step).Upper : bounds.Voltage(bus, step));
        var edge = stretch * ((isFloor ? limits.Floor : limits.Ceiling) - estimate.Constant);
        return Period.Block.RowOf(
            BandAt(isFloor ? limits.Lowest : limits.Highest),
            step,
            isFloor ? edge : double.NegativeInfinity,
            isFloor ? double.PositiveInfinity : edge,
            (Loss.P, stretch * estimate.Kw),
            (Loss.Q, stretch * estimate.Kvar),
            (Loss.SquaredVoltage, stretch * estimate.Voltage),
            (Loss.Loss, stretch * estimate.SquaredCurrent / Loss.Z)
        );
    }
}

using Meshwatt.Auditing;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Flows;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>Runs a period's dispatch through the exact AC power flow, and moves each limit that it breaks inwards, in that step alone.</summary>
internal sealed class AcConfirmation(Period period, AcCheck check, ElectricFlow flow, IReadOnlyList<GridLink> links) : Rule
{
    /// <summary>A limit moves by a little more than it was passed, so that one correction is usually enough.</summary>
    private const double Overshoot = 1.1;

    /// <summary>Whether the model has a limit that would mend it.</summary>
    public static bool CanMove(ElectricFlow flow, AcViolation violation) =>
        violation.Kind is not (AcLimit.Imbalance or AcLimit.NoSolution) && (violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name));

    /// <summary>Moves each broken limit inward from where the point has it.</summary>
    public static void Move(ElectricFlow flow, IReadOnlyList<GridLink> links, Point point, IEnumerable<AcViolation> violations)
    {
        foreach (var (kind, step, name, excess) in violations)
        {
            var (by, link) = (Overshoot * excess, links.FirstOrDefault(link => link.Connection.Name == name));
            switch (kind)
            {
                case AcLimit.LowVoltage or AcLimit.HighVoltage:
                    flow.Voltages!.Move(point, name, step, kind == AcLimit.LowVoltage ? by : -by);
                    break;
                case AcLimit.BranchLoading:
                    flow.Relieve(point, name, step, by);
                    break;
                case AcLimit.GridLoading:
                    link!.Rating!.Tighten(point, step, by);
                    break;
                default:
                    link!.Net.Move(point, step, kind == AcLimit.GridExport ? by : -by);
                    break;
            }
        }
    }

    /// <summary>It has no rows of its own.</summary>
    public override IEnumerable<Linear> Data => [];

    public override Verdict Confirm(Point point)
    {
        List<EquipmentSize> sizes = [.. period.Design.Formers.Select(asset => asset.SizeIn(size => point[size, 0]))];
        var branches = period.Design.Branches;
        if (!branches.AreDecidedIn(value => point[value, 0]))
        {
            // Half a line has no power flow, and limits moved for one would cut off true plans.
            return Verdict.Rejected;
        }

        var asBuilt = branches.HasOpenChoices ? new AcCheck(period.Site with { Network = period.Site.Network.With(branches.ChoicesIn(value => point[value, 0])) }) : check;
        var violations = asBuilt.Violations(sizes, Readout.DispatchOf(period.Schedule, [(period, point)]))
            .Where(violation => violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name)).ToList();
        if (!violations.TrueForAll(violation => CanMove(flow, violation)))
        {
            return Verdict.Rejected;
        }

        Move(flow, links, point, violations);
        return violations.Count > 0 ? Verdict.Tightened : Verdict.Confirmed;
    }
}

using Meshwatt.Auditing;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Flows;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>Runs a period's dispatch through the exact AC power flow, and backs off from each limit that it breaks, in that step alone.</summary>
internal sealed class AcConfirmation(Period period, AcCheck check, ElectricFlow flow, IReadOnlyList<GridLink> links) : Rule
{
    /// <summary>A limit moves by a little more than it was passed, so that one correction is usually enough.</summary>
    private const double Overshoot = 1.1;

    /// <summary>Whether the model has a limit that would mend it.</summary>
    public static bool CanMove(ElectricFlow flow, AcViolation violation) =>
        violation.Kind is not (AcLimit.Imbalance or AcLimit.NoSolution) && (violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name));

    /// <summary>Rows that move each broken limit inward from where the point has it.</summary>
    public static List<Row> BackOffs(ElectricFlow flow, IReadOnlyList<GridLink> links, Point point, IEnumerable<AcViolation> violations)
    {
        GridLink Link(string name) => links.First(link => link.Connection.Name == name);
        IEnumerable<Row> Rows(AcLimit kind, int step, string name, double by) => kind switch
        {
            AcLimit.LowVoltage => [flow.Voltages!.BackOff(point, name, step, by)],
            AcLimit.HighVoltage => [flow.Voltages!.BackOff(point, name, step, -by)],
            AcLimit.BranchLoading => flow.BackOff(point, name, step, by),
            AcLimit.GridLoading => Link(name).Rating!.BackOff(point, step, by),
            _ => [Link(name).BackOff(point, step, kind == AcLimit.GridExport ? by : -by)],
        };
        return [.. violations.SelectMany(each => Rows(each.Kind, each.Step, each.Name, Overshoot * each.Excess))];
    }

    /// <summary>It has no rows of its own.</summary>
    public override IEnumerable<Linear> Data => [];

    public override Verdict Confirm(Point point, List<Row> backOffs)
    {
        List<EquipmentSize> sizes = [.. period.Design.Formers.Select(asset => asset.SizeIn(size => point[size, 0]))];
        var branches = period.Design.Branches;
        if (!branches.AreDecidedIn(value => point[value, 0]))
        {
            // Half a line has no power flow.
            return Verdict.Rejected;
        }

        var asBuilt = branches.HasOpenChoices ? new AcCheck(period.Site with { Network = period.Site.Network.With(branches.ChoicesIn(value => point[value, 0])) }) : check;
        var violations = asBuilt.Violations(sizes, Readout.DispatchOf(period.Schedule, [(period, point)]))
            .Where(violation => violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name))
            .Where(violation => violation.Kind != AcLimit.Imbalance || !SizedTransformers.AnyOpen(period.Site))
            .ToList();
        if (!violations.TrueForAll(violation => CanMove(flow, violation)))
        {
            return Verdict.Rejected;
        }

        backOffs.AddRange(BackOffs(flow, links, point, violations));
        return violations.Count > 0 ? Verdict.BackedOff : Verdict.Confirmed;
    }
}

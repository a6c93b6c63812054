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

    /// <summary>
    /// Rows that hold the taps and switched shunts where they settle, and move each broken limit inward from where the point has it.
    /// A step whose positions change keeps its limits, since that may mend them. Null where the model has no limit that would help.
    /// </summary>
    public static List<Row>? BackOffs(
        ElectricFlow flow, IReadOnlyList<GridLink> links, Point point, IReadOnlyList<AcViolation> violations, ILookup<int, ControlState> controls)
    {
        var moved = controls.Where(step => step.Any(control => control.Differs)).Select(step => step.Key).ToHashSet();
        var left = violations.Where(each => !moved.Contains(each.Step)).ToList();
        if (!left.TrueForAll(each => CanMove(flow, each)))
        {
            return null;
        }

        var pins = moved.Union(left.Select(each => each.Step)).Order()
            .SelectMany(step => controls[step].Select(control => flow.Pin(control.Key, step, control.Position))).OfType<Row>();
        GridLink Link(string name) => links.First(link => link.Connection.Name == name);
        IEnumerable<Row> Rows(AcLimit kind, int step, string name, double by) => kind switch
        {
            AcLimit.LowVoltage => [flow.Voltages!.BackOff(point, name, step, by)],
            AcLimit.HighVoltage => [flow.Voltages!.BackOff(point, name, step, -by)],
            AcLimit.BranchLoading => flow.BackOff(point, name, step, by),
            AcLimit.GridLoading => Link(name).Rating!.BackOff(point, step, by),
            _ => [Link(name).BackOff(point, step, kind == AcLimit.GridExport ? by : -by)],
        };
        return [.. pins, .. left.SelectMany(each => Rows(each.Kind, each.Step, each.Name, Overshoot * each.Excess))];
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
        var (broken, controls) = asBuilt.Examine(sizes, Readout.DispatchOf(period.Schedule, [(period, point)]));
        var violations = broken
            .Where(violation => violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name))
            .Where(violation => violation.Kind != AcLimit.Imbalance || !SizedTransformers.AnyOpen(period.Site))
            .ToList();
        if (violations.Count == 0)
        {
            return Verdict.Confirmed;
        }

        var rows = BackOffs(flow, links, point, violations, controls);
        backOffs.AddRange(rows ?? []);
        return rows is null ? Verdict.Rejected : Verdict.BackedOff;
    }

    private static bool CanMove(ElectricFlow flow, AcViolation violation) =>
        violation.Kind is not (AcLimit.Imbalance or AcLimit.NoSolution) && (violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name));
}

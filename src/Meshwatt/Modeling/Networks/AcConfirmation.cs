using Meshwatt.Optimization;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Runs a period's dispatch through the exact AC power flow, and backs off from each limit that it breaks, in that step alone.
/// </summary>
internal sealed class AcConfirmation(Period period, AcCheck check, ElectricFlow flow, IReadOnlyList<GridLink> links) : LazyConstraint
{
    /// <summary>A limit moves by a little more than it was passed, so that one correction is usually enough.</summary>
    private const double Overshoot = 1.1;

    /// <summary>The violations that are left once the plan has its controls where they settle.</summary>
    public static List<AcViolation> OfLimits(IEnumerable<AcViolation> violations, ILookup<int, ControlState> controls) =>
        [
            .. violations
                .Where(each => each.Kind != AcLimit.Control)
                .Where(each => each.Kind != AcLimit.Imbalance || !controls[each.Step].Any(control => control.Differs)),
        ];

    /// <summary>
    /// Constraints that move each broken limit inward from where the point has it. In a step whose controls settle elsewhere than planned,
    /// they guide those instead. Null where the model has no limit that would help.
    /// </summary>
    public static List<Row>? BackOffs(
        ElectricFlow flow,
        IReadOnlyList<GridLink> links,
        Point point,
        IReadOnlyList<AcViolation> violations,
        ILookup<int, ControlState> controls
    )
    {
        var guides = (
            from step in violations.Select(each => each.Step).Distinct()
            from control in controls[step]
            let row = flow.Control(control.Key)?.Guide(point, step, control.Position, control.Reading)
            where row is not null
            select (Step: step, Row: row)
        ).ToLookup(each => each.Step, each => each.Row);
        var left = violations.Where(each => !guides.Contains(each.Step)).ToList();
        if (!left.TrueForAll(each => CanMove(flow, each)))
        {
            return null;
        }

        GridLink Link(string name) => links.First(link => link.Connection.Name == name);
        IEnumerable<Row> Rows(AcLimit kind, int step, string name, double by) =>
            kind switch
            {
                AcLimit.LowVoltage => [flow.Voltages!.BackOff(point, name, step, by)],
                AcLimit.HighVoltage => [flow.Voltages!.BackOff(point, name, step, -by)],
                AcLimit.BranchLoading => flow.BackOff(point, name, step, by),
                AcLimit.GridLoading => Link(name).Rating!.BackOff(point, step, by),
                _ => [Link(name).BackOff(point, step, kind == AcLimit.GridExport ? by : -by)],
            };
        return
        [
            .. guides.SelectMany(rows => rows),
            .. left.SelectMany(each => Rows(each.Kind, each.Step, each.Name, Overshoot * each.Excess)),
        ];
    }

    /// <summary>It has no constraints of its own.</summary>
    public override IEnumerable<Linear> Inputs => [];

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        List<PlannedSize> sizes = [.. period.Design.Formers.Select(asset => asset.SizeIn(size => point[size, 0]))];
        var branches = period.Design.Branches;
        if (!branches.AreDecidedIn(value => point[value, 0]))
        {
            // Half a line has no power flow.
            return Verification.Rejected;
        }

        var asBuilt = branches.HasOpenChoices
            ? new AcCheck(period.Site with { Network = period.Site.Network.With(branches.ChoicesIn(value => point[value, 0])) })
            : check;
        var (broken, controls) = asBuilt.Examine(sizes, Readout.DispatchOf(period.Schedule, [(period, point)], withRemovedFlows: false));
        var violations = broken
            .Where(violation => violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name))
            .Where(violation => violation.Kind != AcLimit.Imbalance || !BranchDesign.HasOpenImpedance(period.Site))
            .ToList();
        if (violations.Count == 0)
        {
            return Verification.Passed;
        }

        var rows = OfLimits(violations, controls) is [_, ..] limits ? BackOffs(flow, links, point, limits, controls) : Pins(controls);
        backOffs.AddRange(rows ?? []);
        return rows is null ? Verification.Rejected : Verification.BackedOff;
    }

    private static bool CanMove(ElectricFlow flow, AcViolation violation) =>
        violation.Kind is not (AcLimit.Imbalance or AcLimit.NoSolution)
        && (violation.Kind != AcLimit.BranchLoading || flow.Limits(violation.Name));

    /// <summary>
    /// Once every limit is kept, the plan takes the positions on which the controls settle, and with them the true losses.
    /// </summary>
    private List<Row> Pins(ILookup<int, ControlState> controls) =>
        [
            .. from step in controls
            from control in step
            from row in flow.Control(control.Key)?.Pin(step.Key, control.Position, control.Reading) ?? []
            select row,
        ];
}

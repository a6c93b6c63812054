using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>
/// The units of one technology at one node during a period. Like units are counted, not told apart, which is exact
/// unless ramps or a shape that is not convex make it matter which is which. They are then scheduled one by one.
/// </summary>
internal sealed class Units
{
    private readonly Device device;
    private readonly Technology technology;

    /// <param name="device">The equipment.</param>
    /// <param name="permitted">1 in the steps in which it may run, else 0.</param>
    /// <param name="shape">Its envelope for a unit of so many kW, where it has one.</param>
    private Units(Device device, double[] permitted, Func<double, Envelope?> shape)
    {
        (this.device, technology, Permitted) = (device, device.Asset.Technology, permitted);
        var (period, asset) = (device.Period, device.Asset);
        Rules = technology.Rules!;
        IsCommitted = technology.IsCommitted(period.Site);
        Kw = IsCommitted && Settings.Given is not null ? HeldSize() : asset.Kw;
        var most = Kw.IsConstant ? Kw.Constant(0) : MostKw();
        UnitKw = technology.UnitKw ?? (Kw.IsConstant && most > 0 ? most : null);
        Count = UnitKw is not { } unit
            ? Kw.IsZero
                ? 0
                : 1
            : Kw.IsConstant
                ? Math.Round(most / unit)
                : Kw / unit;
        MostCount = Count.IsConstant ? Count.Constant(0) : Math.Round(most / UnitKw!.Value);
        Envelope = shape(UnitKw ?? 1);
        Ramp = Rules.RampPerHour * period.Hours is < 1 and var share ? share : null;

        var differ = IsCommitted && (Ramp is not null || Envelope?.Parts.Count > 1) && MostCount > 1;
        var isSplit = differ && Count.IsConstant && !Settings.IsRelaxed;
        period.Operation.IsLoose |= IsCommitted && !Kw.IsConstant && (differ || UnitKw is null);
        Groups = isSplit
            ? [.. Enumerable.Range(1, (int)MostCount).Select(number => new UnitGroup(this, number, 1, 1, most))]
            : [new(this, null, Count, MostCount, most)];
        Output = Linear.Sum(Groups.Select(group => group.Output));
        Running = Linear.Sum(Groups.Select(group => group.Running));
        On = Linear.Sum(Groups.Select(group => group.On));

        var available = period.Values(technology.Available);
        period.Block.Require(device.Family("available", device.SizeLimit), Output <= permitted * device.Capacity, step =>
            available[step] * permitted[step] < 1
        );
        device.Wear(Output);
        if (IsCommitted)
        {
            Record(isSplit);
        }

        period.Operation.Fleets.Add(this);
    }

    public Device Device => device;

    public string Name => RunState.NameOf(device.Node, device.Asset.Name);

    public UnitRules Rules { get; }

    public CommitmentSettings Settings => device.Period.Design.Settings.Commitment ?? new();

    /// <summary>False where only a ramp binds it, so that all its units may as well run all the time.</summary>
    public bool IsCommitted { get; }

    public double[] Permitted { get; }

    /// <summary>Whether they are for emergencies, and the design decides in some step if there is one.</summary>
    public bool MayBeRelieved => Rules.EmergencyOnly && !device.Period.Grid.IsEmergency(device.Node).IsConstant;

    public Linear Kw { get; }

    /// <summary>Null for one unit whose size is still to be chosen.</summary>
    public double? UnitKw { get; }

    public Linear Count { get; }

    public double MostCount { get; }

    public Envelope? Envelope { get; }

    /// <summary>The share of its size by which a unit's output can change in a step; null where that is no limit.</summary>
    public double? Ramp { get; }

    public IReadOnlyList<UnitGroup> Groups { get; }

    public Linear On { get; }

    /// <summary>The kW of the running units, less what age has taken.</summary>
    public Linear Running { get; }

    public Linear Output { get; }

    /// <summary>The most that the running units could give.</summary>
    public Linear Ceiling => (Envelope?.MostLoad ?? 1) * Running;

    public Linear Heat => Linear.Sum(Groups.Select(group => group.Heat));

    public Linear Fuel => Linear.Sum(Groups.Select(group => group.Fuel));

    /// <summary>Null in a failure, and for equipment that no rule of commitment binds.</summary>
    public static Units? Of(Device device, double[]? permitted = null, Func<double, Envelope?>? shape = null) =>
        device.Asset.Technology is { Rules: { } rules } technology
        && !device.Period.IsFailure
        && (technology.IsCommitted(device.Period.Site) || rules.RampPerHour is not null)
            ? new(device, permitted ?? device.Period.Each(_ => 1), shape ?? (_ => null))
            : null;

    /// <summary>A whole number for each step, unless commitment is relaxed or the decision is already taken.</summary>
    public Linear Decide(string what, Linear most)
    {
        var (period, name) = (device.Period, $"{Name}.{what}");
        if (Settings.Given is { } given)
        {
            return period.Operation.Decisions[name] = period.Each(step => given.GetValueOrDefault(name)?[period.HorizonStep(step)] ?? 0);
        }

        var (decision, columns) = (period.Block.Variable(device.Family(what, device.SizeLimit), 0, most), period.Block.Model.Columns);
        foreach (var column in decision.Terms[0].Columns.Take(Settings.StepsWithWholeUnits))
        {
            columns[column] = columns[column] with { IsInteger = true };
        }

        return period.Operation.Decisions[name] = decision;
    }

    private void Record(bool isSplit)
    {
        var period = device.Period;
        if (Settings.Ceilings.TryGetValue(Name, out var ceiling))
        {
            device.Require("ceiling", On <= period.Each(step => ceiling[period.HorizonStep(step)]));
        }

        period.Pay(CostCategory.Commitment, Rules.CostPerRunningHour * On);
        device.Record(UnitQuantity.On, On);
        foreach (var (i, group) in Groups.Index().Where(_ => isSplit))
        {
            device.Record(UnitQuantity.OnOf(i + 1), group.On);
            device.Record(UnitQuantity.OutputOf(i + 1), group.Output);
            device.Record(UnitQuantity.HeatOf(i + 1), group.Heat);
        }
    }

    private double MostKw()
    {
        var candidate = device.Period.Site.Nodes[device.Node].Candidates.GetValueOrDefault(device.Asset.Name, new() { MaxKw = 0 });
        var most = Math.Min(candidate.MaxKw ?? double.PositiveInfinity, candidate.MaxUnits * technology.UnitKw ?? double.PositiveInfinity);
        return (device.Existing?.Kw ?? 0) + (Math.Floor((most / technology.UnitKw ?? 0) + 1e-9) * technology.UnitKw ?? most);
    }

    /// <summary>A schedule holds only for the size that it was made for.</summary>
    private Linear HeldSize() => device.Period.Design.Shared((Name, "held"), () =>
        {
            var kw = Settings.GivenSizes.Single(size => (size.Node, size.Technology) == (device.Node, device.Asset.Name)).Kw;
            if (!device.Asset.Kw.IsConstant)
            {
                device.Period.Design.Problem.Require(device.Family("held"), device.Asset.Kw == kw);
            }

            return kw;
        });
}

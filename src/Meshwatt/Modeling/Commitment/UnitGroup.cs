using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>Like units that share their load evenly, or one unit: how many run in each step, and what they give.</summary>
internal sealed class UnitGroup
{
    private readonly Units units;
    private readonly Device device;
    private readonly string prefix;

    /// <param name="units">All the units that it is among.</param>
    /// <param name="number">Its number from 1, where units are scheduled one by one.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="mostCount">How many there can be; infinite where nothing limits that.</param>
    /// <param name="mostKw">The same in kW.</param>
    public UnitGroup(Units units, int? number, Linear count, double mostCount, double mostKw)
    {
        (this.units, device, prefix) = (units, units.Device, number is null ? "" : Invariant($"unit{number}_"));
        (Name, Count, MostCount, MostKw) = (
            RunState.NameOf(device.Node, device.Asset.Name, number),
            count,
            mostCount,
            device.Asset.Fitness * mostKw
        );
        var available = device.Period.Values(device.Asset.Technology.Available);
        Able = device.Period.Each(step => available[step] > 0 ? units.Permitted[step] : 0);
        Opening = OpeningOf(number);
        (On, Running) = Switch();
        (Output, Heat, Fuel) = units.Envelope is { } envelope
            ? Within(envelope)
            : (device.Variable(What("output"), Running, device.SizeLimit), 0, 0);
        if (units.Rules.MinLoad > (units.Envelope?.LeastLoad ?? 0))
        {
            device.Require(What("min_load"), units.Rules.MinLoad * Running <= Output, Limit("min_load"));
        }

        new Transitions(units, this).Require();
    }

    public string Name { get; }

    public Linear Count { get; }

    public double MostCount { get; }

    /// <summary>1 in the steps in which it can run at all.</summary>
    public double[] Able { get; }

    /// <summary>Its state before the first step of a stretch.</summary>
    public UnitState Opening { get; }

    public Linear On { get; }

    /// <summary>1 where any of them runs, else 0; null where the model has no need to tell.</summary>
    public Linear? AnyOn
    {
        get => MostCount <= 1 ? On : field;
        set;
    }

    public Linear Running { get; }

    public Linear Output { get; }

    public Linear Heat { get; }

    public Linear Fuel { get; }

    /// <summary>The kW of one unit, less what age has taken; null where it is still to be chosen.</summary>
    public double? UnitKw => device.Asset.Fitness * units.UnitKw;

    /// <summary>The most that one running unit of a known size can give.</summary>
    public double CeilingKw => (units.Envelope?.MostLoad ?? 1) * UnitKw!.Value;

    public Linear WorkingKw => device.Asset.Fitness * units.Kw;

    /// <summary>The most that <see cref="WorkingKw"/> can be.</summary>
    public double MostKw { get; }

    public string What(string what) => prefix + what;

    public string Limit(string key) => $"{key} of {device.Asset.Name} at {device.Node}";

    private UnitState OpeningOf(int? number)
    {
        var (existing, all) = (device.Existing, Math.Round(device.Existing?.Kw / units.UnitKw ?? 1));
        var on =
            existing is not { InitiallyOn: true, Kw: > 0 } ? 0
            : number is null ? all
            : number <= all ? 1
            : 0;
        return device.Period.Boundary.Initial.Units.GetValueOrDefault(Name)
            ?? new((int)Math.Min(on, units.IsCommitted ? MostCount : 1))
            {
                Kw = on == 0 && existing is not { InitiallyOn: true } ? 0 : existing?.InitialKw * (number is null ? 1 : on / all),
            };
    }

    private (Linear On, Linear Running) Switch()
    {
        if (!units.IsCommitted || units.Kw.IsZero)
        {
            return (0, WorkingKw);
        }

        if (UnitKw is null && double.IsInfinity(MostKw))
        {
            // One unit of a size without limit: all of it runs, or all of it is idle.
            var (working, idle) = (device.Variable("running_kw", Able * WorkingKw), device.Variable("idle_kw"));
            device.Require("size", working + idle == WorkingKw);
            if (!units.Settings.IsRelaxed)
            {
                device.RequireEither("on", working, idle);
            }

            return (0, working);
        }

        var on = units.Decide(What("on"), Array.ConvertAll(Able, able => able > 0 ? MostCount : 0));
        if (!Count.IsConstant)
        {
            device.Require(What("on_limit"), on <= Count, device.SizeLimit);
        }

        if (UnitKw is { } unit)
        {
            return (on, unit * on);
        }

        var running = device.Variable("running_kw", WorkingKw, device.SizeLimit);
        device.Require("off", running <= MostKw * on);
        device.Require("on", WorkingKw - running <= MostKw * (1 - on));
        return (on, running);
    }

    /// <summary>Each running unit is in one part, at a mean of its corners.</summary>
    private (Linear Output, Linear Heat, Linear Fuel) Within(Envelope envelope)
    {
        var parts = (UnitKw is null || units.Settings.IsRelaxed ? envelope.Hull : envelope).Parts;
        var (weights, left) = (new List<(Corner Corner, Linear Kw)>(), Running);
        foreach (var (i, part) in parts.Index())
        {
            var running = i == parts.Count - 1 ? left : UnitKw!.Value * units.Decide(What(Invariant($"part{i}")), MostCount);
            List<(Corner Corner, Linear Kw)> own =
            [
                .. part.Select((corner, j) => (corner, device.Variable(What(Invariant($"part{i}_corner{j}"))))),
            ];
            var isFuelCurve = part.Any(corner => corner.Fuel > 0);
            device.Require(
                What(Invariant($"part{i}_units")),
                Linear.Sum(own.Select(each => each.Kw)) == running,
                Limit(isFuelCurve ? "the size and min_load" : "the region")
            );
            if (isFuelCurve && part.Count > 2 && UnitKw is not null && units.Settings.Given is not null)
            {
                device.Period.Block.Require(new LowerEdge(device.Family(What(Invariant($"part{i}_edge"))), own));
            }

            weights.AddRange(own);
            left -= running;
        }

        return (Sum(corner => corner.Load), Sum(corner => corner.Heat), Sum(corner => corner.Fuel));

        Linear Sum(Func<Corner, double> of) => Linear.Sum(weights.Select(each => of(each.Corner) * each.Kw));
    }
}

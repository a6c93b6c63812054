using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>An island of one design, with only the equipment that is sure to run as it is declared.</summary>
internal sealed class FirmIsland
{
    private readonly (int Place, AskedLoad Load, Complex PerKw)[] loads;

    private FirmIsland(AdequacyModel model, RadialNetwork network, SizedSource[] all)
    {
        (Timeline, Network) = (model.Timeline, network);
        var (circuit, places) = (model.Design.Circuit, network.Buses.Index().ToDictionary(each => each.Item, each => each.Index));
        Grid = model.Grid.FirstOrDefault(each => circuit.BusOf(each.Node) == network.Buses[0]);
        loads =
        [
            .. from load in model.Loads
            where places.ContainsKey(circuit.BusOf(load.At))
            select (places[circuit.BusOf(load.At)], load, new Complex(1, Loads.KvarPerKw(load.Node))),
        ];

        // One tank is counted on, and only in proportion to this island's generators where others burn from it too.
        var own = Array.FindAll(all, each => places.ContainsKey(each.Source.Bus));
        var tank = own.Select(each => each.Source.Tank).MaxBy(each => each?.Kwh);
        bool Burns(SizedSource each) => each.Source.Tank is { } its && its.Fuel == tank!.Fuel;
        if (tank is not null)
        {
            var share = own.Where(Burns).Sum(each => each.Kw) / all.Where(each => each.Source.Tank?.Fuel == tank.Fuel).Sum(each => each.Kw);
            TankKwh = share * Island.ShareOfFuel(own) * tank.Kwh * own.Where(Burns).Min(each => each.Source.Tank!.Efficiency);
        }

        var counted = own.Where(each => each.Source.Tank is null || Burns(each));
        Units = [.. counted.Select(each => new FirmUnit(each, places[each.Source.Bus], hasGrid: Grid is not null))];
        Stores = [.. Units.Select(unit => unit.Store).OfType<FirmStore>().Where(store => store.Kw > 0)];
        HeldVoltage = ElectricFlow.IsAc(model.Design.Site) ? Grid?.Voltage : null;
    }

    public Timeline Timeline { get; }

    public RadialNetwork Network { get; }

    /// <summary>The connection at its root, if it has one.</summary>
    public GridConnection? Grid { get; }

    /// <summary>Null where the voltage is free, or not modelled.</summary>
    public double? HeldVoltage { get; }

    public FirmUnit[] Units { get; }

    public FirmStore[] Stores { get; }

    /// <summary>The electricity that its fuel on site makes.</summary>
    public double TankKwh { get; }

    /// <summary>One for each island that has something to serve; null where nothing can be proved.</summary>
    public static List<FirmIsland>? Of(AdequacyModel model, Func<Linear, double> value)
    {
        if (!model.IsComplete || RadialNetwork.Of(model, value) is not { } islands || !AreVoltagesFree(model, islands))
        {
            return null;
        }

        var sized = AdequacyModel.Sized(model.Sources.Where(source => source.RunsAsDeclared), value);
        sized = Array.FindAll(sized, each => each.Kw + each.Kwh > 0);
        var busy = model
            .Loads.Select(load => model.Design.Circuit.BusOf(load.At))
            .Concat(sized.Select(each => each.Source.Bus))
            .ToHashSet();
        var firm = islands.FindAll(island => busy.Overlaps(island.Buses)).ConvertAll(each => new FirmIsland(model, each, sized));
        return firm.TrueForAll(island => Array.TrueForAll(island.Units, unit => unit.MakesUpLeak)) ? firm : null;
    }

    /// <summary>Writes what each bus takes for its loads and its stores' leaks, and gives the sum.</summary>
    /// <param name="step">A step of the horizon; null for every load at its peak.</param>
    /// <param name="taken">Takes the kW + j·kvar of each bus.</param>
    /// <param name="servedShare">Of each load.</param>
    public Complex LoadAt(int? step, Complex[] taken, double servedShare = 1)
    {
        Array.Clear(taken);
        var load = Complex.Zero;
        foreach (var (place, asked, perKw) in loads)
        {
            var kva = (step is { } now ? asked.Kw[now] * asked.Share[now] : asked.Kw.Max * asked.Share.Max) * servedShare * perKw;
            (taken[place], load) = (taken[place] + kva, load + kva);
        }

        foreach (var unit in Units)
        {
            (taken[unit.Place], load) = (taken[unit.Place] + unit.LeakKw, load + unit.LeakKw);
        }

        return load;
    }

    /// <summary>What its loads ask for in a step of the horizon.</summary>
    public double AskedKwh(int step) => Timeline.StepHours * loads.Sum(each => each.Load.Kw[step] * each.Load.Share[step]);

    /// <summary>Whether the sources that form the grid in a step are enough for all that follow them.</summary>
    public bool IsFormed(int step)
    {
        var (formingKw, followingKw) = (0.0, 0.0);
        foreach (var unit in Units)
        {
            var kw = unit.Kw(step);
            formingKw += kw > 0 ? unit.FormingKw : 0;
            followingKw += unit.FormsGrid ? 0 : kw;
        }

        return followingKw <= GridForming.FollowersPerKw * Math.Min(formingKw, Network.LeastKva);
    }

    /// <summary>Whether its connection can give some kW + j·kvar in a step.</summary>
    public bool MayImport(int step, Complex kva) =>
        Grid!.Available[step] >= 1 && !(kva.Real > Grid.ImportLimitKw || -kva.Real > Grid.ExportLimitKw || kva.Magnitude > Grid.Kva);

    /// <summary>Whether an idle network keeps the band: each island has one connection at most, at a voltage inside it.</summary>
    private static bool AreVoltagesFree(AdequacyModel model, List<RadialNetwork> islands)
    {
        var (site, circuit) = (model.Design.Site, model.Design.Circuit);
        var areRoots = model
            .Grid.Select(grid => circuit.BusOf(grid.Node))
            .SequenceEqual(islands.Take(model.Grid.Count).Select(each => each.Buses[0]));
        var band = site.Network.Voltage;
        return !ElectricFlow.IsAc(site) || (areRoots && model.Grid.All(grid => grid.Voltage >= band.Min && grid.Voltage <= band.Max));
    }
}

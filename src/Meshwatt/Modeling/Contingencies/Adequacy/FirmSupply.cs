using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// What one design of an island is sure of in each of a run of steps, however its sources share the load. A step whose ratings, voltages,
/// reactive power or grid-forming source are not sure counts as lost. An island with a connection counts on that alone.
/// </summary>
internal sealed class FirmSupply
{
    private readonly AdequacyModel model;
    private readonly FlowEnvelope network;
    private readonly GridConnection? grid;
    private readonly int first;
    private readonly FirmStep[] steps;
    private readonly (int Place, AskedLoad Load, Complex PerKw)[] loads;
    private readonly Unit[] units;
    private readonly Unit[] slowUnits;
    private readonly Complex[] taken;
    private readonly Complex[] given;
    private readonly double leastKva;

    private FirmSupply(AdequacyModel model, FlowEnvelope network, SizedSource[] all, int first, int count)
    {
        (this.model, this.network, this.first, leastKva) = (model, network, first, network.LeastKva);
        var (circuit, places) = (model.Design.Circuit, network.Buses.Index().ToDictionary(each => each.Item, each => each.Index));
        grid = model.Grid.FirstOrDefault(each => circuit.BusOf(each.Node) == network.Buses[0]);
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

        units = [.. own.Where(each => each.Source.Tank is null || Burns(each)).Select(each => new Unit(each, places[each.Source.Bus]))];
        slowUnits = grid is null ? Array.FindAll(units, unit => unit.Source.StartHours > 0) : [];
        Stores = [.. units.Select(unit => unit.Store).OfType<FirmStore>().Where(store => grid is null && store.Kw > 0)];
        (taken, given) = (new Complex[places.Count], new Complex[places.Count]);

        // A connection that can serve every load at its peak at once can serve every step.
        var servesPeaks = grid is { Available.Min: 1 } && StepAt(null).IsProved;
        steps = new FirmStep[servesPeaks ? 0 : count];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = StepAt((first + i) % model.Timeline.Steps);
        }
    }

    /// <summary>Whether every step is served without storage, fuel on site or a slow generator.</summary>
    public bool IsAmple => slowUnits.Length == 0 && Array.TrueForAll(steps, step => step is { NetKw: <= 0, UnprovedKw: 0 });

    public FirmStore[] Stores { get; }

    /// <summary>The electricity that its fuel on site makes.</summary>
    public double TankKwh { get; }

    /// <summary>What a kWh that it lacks may weigh in the subproblem, where it may be a store's leak that is not made up.</summary>
    public double ShedWeight => Array.Exists(units, unit => unit.LeakKw > 0) ? OutagePeriod.RescueWeight : 1;

    /// <summary>One for each island that has something to serve; null where nothing can be proved.</summary>
    public static List<FirmSupply>? Of(AdequacyModel model, Func<Linear, double> value, int first, int count)
    {
        if (!model.IsComplete || FlowEnvelope.Of(model, value) is not { } islands || !AreVoltagesFree(model, islands))
        {
            return null;
        }

        var sized = AdequacyModel.Sized(model.Sources.Where(source => source.RunsAsDeclared), value);
        sized = Array.FindAll(sized, each => each.Kw + each.Kwh > 0);
        var busy = model
            .Loads.Select(load => model.Design.Circuit.BusOf(load.At))
            .Concat(sized.Select(each => each.Source.Bus))
            .ToHashSet();
        var supplies = islands
            .FindAll(island => busy.Overlaps(island.Buses))
            .ConvertAll(each => new FirmSupply(model, each, sized, first, count));
        return supplies.TrueForAll(supply => Array.TrueForAll(supply.units, unit => unit.MakesUpLeak)) ? supplies : null;
    }

    /// <summary>The steps of an outage. Until the slowest generator has started, each slow one gives only what it had running.</summary>
    public ReadOnlySpan<FirmStep> StepsFrom(int start, int count, InitialState initial)
    {
        if (slowUnits.Length == 0)
        {
            return steps.AsSpan(start, count);
        }

        var (parts, hoursToWait) = (new List<FirmStep>(count + 1), slowUnits.Max(unit => unit.Source.StartHours));
        for (var i = start; i < start + count; i++)
        {
            var waited = Math.Min(hoursToWait, steps[i].Hours);
            if (waited > 0)
            {
                parts.Add(WhileStarting(i, start, initial) with { Hours = waited });
                hoursToWait -= waited;
            }

            if (waited < steps[i].Hours)
            {
                parts.Add(steps[i] with { Hours = steps[i].Hours - waited });
            }
        }

        return parts.ToArray();
    }

    /// <summary>Whether an idle network keeps the band: each island has one connection at most, at a voltage inside it.</summary>
    private static bool AreVoltagesFree(AdequacyModel model, List<FlowEnvelope> islands)
    {
        var (site, circuit) = (model.Design.Site, model.Design.Circuit);
        var areRoots = model
            .Grid.Select(grid => circuit.BusOf(grid.Node))
            .SequenceEqual(islands.Take(model.Grid.Count).Select(each => each.Buses[0]));
        var band = site.Network.Voltage;
        return !ElectricFlow.IsAc(site) || (areRoots && model.Grid.All(grid => grid.Voltage >= band.Min && grid.Voltage <= band.Max));
    }

    private FirmStep WhileStarting(int i, int start, InitialState initial)
    {
        var step = steps[i];
        foreach (var unit in step.IsProved ? slowUnits : [])
        {
            var runningKw = Math.Max(0, unit.Source.PerState * initial(unit.Source.State, start) ?? 0);
            var lackingKw = Math.Max(0, unit.Kw((first + i) % model.Timeline.Steps) - runningKw);
            step = unit.Source.Tank is null
                ? step with
                {
                    NetKw = step.NetKw + lackingKw,
                    SpareKw = step.SpareKw - lackingKw,
                }
                : step with
                {
                    TankKw = Math.Max(0, step.TankKw - lackingKw),
                };
        }

        return step;
    }

    /// <summary>A step of the horizon or, for a connection, null for every load at its peak.</summary>
    private FirmStep StepAt(int? step)
    {
        Array.Clear(taken);
        Array.Clear(given);
        var load = Complex.Zero;
        foreach (var (place, asked, perKw) in loads)
        {
            var kva = (step is { } now ? asked.Kw[now] * asked.Share[now] : asked.Kw.Max * asked.Share.Max) * perKw;
            (taken[place], load) = (taken[place] + kva, load + kva);
        }

        foreach (var unit in units)
        {
            (taken[unit.Place], load) = (taken[unit.Place] + unit.LeakKw, load + unit.LeakKw);
        }

        var idle = new FirmStep(model.Timeline.StepHours, 0, double.NegativeInfinity, 0, 0);
        var proved = grid is null ? FromSources(step!.Value, load, idle) : FromGrid(step ?? 0, load, idle);
        return proved ?? idle with { UnprovedKw = load.Real, IsProved = false };
    }

    private FirmStep? FromGrid(int step, Complex load, FirmStep idle)
    {
        given[0] = new(double.PositiveInfinity, double.PositiveInfinity);
        var isAc = ElectricFlow.IsAc(model.Design.Site);
        if (grid!.Available[step] < 1 || load + network.MostLoss(taken, given, isAc ? grid.Voltage : null) is not { } import)
        {
            return null;
        }

        return import.Real > grid.ImportLimitKw || import.Magnitude > grid.Kva ? null : idle;
    }

    private FirmStep? FromSources(int step, Complex load, FirmStep idle)
    {
        var (freeKw, tankKw, kvar, formingKw, followingKw) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (var unit in units)
        {
            var kw = unit.Kw(step);
            given[unit.Place] += new Complex(kw, unit.Kvar);
            freeKw += unit.Source is { Store: null, Tank: null } ? kw : 0;
            tankKw += unit.Source.Tank is null ? 0 : kw;
            kvar += unit.Kvar;
            formingKw += kw > 0 ? unit.FormingKw : 0;
            followingKw += unit.FormsGrid ? 0 : kw;
        }

        double? NeededKw() => load + network.MostLoss(taken, given, null) is { } all && all.Imaginary <= kvar ? all.Real : null;
        if (followingKw > GridForming.FollowersPerKw * Math.Min(formingKw, leastKva) || NeededKw() is not { } neededKw)
        {
            return null;
        }

        // Charging adds to the flows, and so to the losses.
        var surplusKw = freeKw + tankKw - neededKw;
        foreach (var unit in units)
        {
            taken[unit.Place] += Math.Max(0, Math.Min(surplusKw, unit.Store?.ChargeKw ?? 0));
        }

        var spareKw = surplusKw > 0 && Stores.Length > 0 ? freeKw - NeededKw() : null;
        return idle with { NetKw = neededKw - freeKw, SpareKw = spareKw ?? double.NegativeInfinity, TankKw = tankKw };
    }

    /// <summary>A source within its kVA rating. A store's leak at its fullest is a load, which it charges to make up.</summary>
    private sealed class Unit
    {
        private readonly double kw;
        private readonly double ratedKw;

        public Unit(SizedSource sized, int place)
        {
            var (source, technology) = (sized.Source, sized.Source.Asset.Technology);
            (Source, Place, kw, FormsGrid) = (source, place, sized.Kw, technology.FormsGrid);
            var kvaPerKw = technology.RatedKvaPerKw ?? (FormsGrid ? Device.IslandKvaPerKw : null);
            ratedKw = kw * Math.Min(kvaPerKw ?? double.PositiveInfinity, technology.PeakKwPerKw);
            Kvar = kvaPerKw * kw is { } kva ? Math.Sqrt(Math.Max(0, (kva * kva) - (ratedKw * ratedKw))) : 0;
            var workingKwh = source.Asset.Fitness * sized.Kwh;
            FormingKw =
                !FormsGrid ? 0
                : source.Store is { KwPerKwh: null } ? Math.Min(kw, workingKwh)
                : kw;
            if (source.Store is not { } store)
            {
                return;
            }

            LeakKw = workingKwh > 0 ? -Math.Log(1 - store.SelfDischarge) * store.MaxSoc * workingKwh / store.ChargeEfficiency : 0;
            var leftKw = (kw * technology.Available.Min) - (LeakKw / source.ChargePerKw);
            var chargeKw = store.ChargesFromRenewables ? -LeakKw : Math.Min(source.ChargePerKw * leftKw, ratedKw - LeakKw);
            Store = new(sized, Math.Min(leftKw, ratedKw), chargeKw);
        }

        public Source Source { get; }

        public int Place { get; }

        public bool FormsGrid { get; }

        /// <summary>Its size as followers count on it.</summary>
        public double FormingKw { get; }

        /// <summary>What it can give beside its full active power.</summary>
        public double Kvar { get; }

        public double LeakKw { get; }

        public FirmStore? Store { get; }

        public bool MakesUpLeak => Store is null or { ChargeKw: >= 0 };

        public double Kw(int step) => Store?.Kw ?? Math.Min(kw * Source.PerKw(step), ratedKw);
    }
}

/// <summary>A step of an island's outage.</summary>
/// <param name="Hours">Its length.</param>
/// <param name="NetKw">Load and losses, less what is given without storage or fuel on site.</param>
/// <param name="SpareKw">The negative of that, with the losses of charging; −∞ where charging is not sure to be possible.</param>
/// <param name="TankKw">What the fuel on site can give.</param>
/// <param name="UnprovedKw">Load that counts as lost.</param>
internal readonly record struct FirmStep(double Hours, double NetKw, double SpareKw, double TankKw, double UnprovedKw)
{
    /// <summary>Whether its sources may run.</summary>
    public bool IsProved { get; init; } = true;
}

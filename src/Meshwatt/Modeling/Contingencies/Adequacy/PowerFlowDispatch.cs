using System.Numerics;
using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Runs one outage of an island by simple rules, with a power flow in each step. It is dearer than the <see cref="GreedyDispatch"/>, but
/// counts only the losses and voltages of this one dispatch, and lets equipment help a weak connection.
/// </summary>
internal sealed class PowerFlowDispatch
{
    /// <summary>Sweeps end once the losses change by less than this share. Sources give twice that much more than is lost.</summary>
    private const double Settled = 1e-5;
    private const int MostSweeps = 20;

    /// <summary>Beside a connection, to be tried in turn: the shares of free power, of stocks and of kvar that help.</summary>
    private static readonly (double Free, double Stocks, double Kvar)[] Supports =
    [
        (0, 0, 0),
        (1, 0, 1),
        (1, 0, 0.4),
        (1, 0.3, 1),
        (1, 0.7, 1),
        (1, 1, 1),
    ];

    private readonly FirmIsland island;
    private readonly BranchFlow flow;
    private readonly StoreFleet fleet;
    private readonly double hours;
    private readonly Complex[] loads;
    private readonly Complex[] taken;

    /// <summary>For each unit, its place among the stores or −1; the most that it generates in this step; and what it gives.</summary>
    private readonly int[] storePlaces;
    private readonly double[] mostKw;
    private readonly double[] kw;
    private Complex load;
    private double freeKw;
    private double tankKw;
    private double fromTankKw;

    private PowerFlowDispatch(FirmIsland island, StoreFleet fleet)
    {
        (this.island, this.fleet, flow, hours) = (island, fleet, new(island.Network), island.Timeline.StepHours);
        (loads, taken) = (new Complex[island.Network.Feeds.Length], new Complex[island.Network.Feeds.Length]);
        storePlaces = Array.ConvertAll(island.Units, unit => Array.FindIndex(island.Stores, store => ReferenceEquals(store, unit.Store)));
        (mostKw, kw) = (new double[island.Units.Length], new double[island.Units.Length]);
    }

    /// <summary>Whether it serves the load, but for some kWh that all loads and steps share alike. Then the subproblem can.</summary>
    /// <param name="island">The island.</param>
    /// <param name="first">The step of the horizon from which starts count.</param>
    /// <param name="span">One outage.</param>
    /// <param name="initial">The plan's state.</param>
    /// <param name="shedKwh">What it need not serve.</param>
    public static bool Serves(FirmIsland island, int first, OutageSpan span, InitialState initial, double shedKwh)
    {
        int StepAt(int i) => (first + span.From + i) % island.Timeline.Steps;
        var askedKwh = Enumerable.Range(0, span.Steps).Sum(i => island.AskedKwh(StepAt(i)));
        var servedShare = askedKwh > shedKwh ? 1 - (shedKwh / askedKwh) : 0;
        var (run, tankKwh) = (new PowerFlowDispatch(island, new(island.Stores, initial, span.From)), island.TankKwh);
        for (var i = 0; i < span.Steps; i++)
        {
            var step = StepAt(i);
            run.Begin(step, servedShare, i * run.hours, tankKwh / run.hours);
            var isServed = island.Grid is null
                ? island.IsFormed(step) && (run.Balances(mayCharge: true) || run.Balances(mayCharge: false))
                : Array.Exists(Supports, support => run.Imports(step, support, span.Steps - i));
            if (!isServed)
            {
                return false;
            }

            run.fleet.Advance(run.hours);
            tankKwh -= run.hours * run.fromTankKw;
        }

        return true;
    }

    /// <summary>A slow generator gives nothing until the step after it has started.</summary>
    private void Begin(int step, double servedShare, double hoursOut, double fuelKw)
    {
        (load, freeKw, tankKw) = (island.LoadAt(step, loads, servedShare), 0, 0);
        foreach (var (i, unit) in island.Units.Index())
        {
            mostKw[i] = unit.Store is null && hoursOut >= unit.Source.StartHours ? unit.Kw(step) : 0;
            freeKw += unit.Source.Tank is null ? mostKw[i] : 0;
            tankKw += unit.Source.Tank is null ? 0 : mostKw[i];
        }

        if (tankKw > Math.Max(0, fuelKw))
        {
            var share = Math.Max(0, fuelKw) / tankKw;
            for (var i = 0; i < mostKw.Length; i++)
            {
                mostKw[i] *= island.Units[i].Source.Tank is null ? 1 : share;
            }

            tankKw *= share;
        }
    }

    /// <summary>Without a grid: free power, then fuel on site, then storage, which any free power that is left may charge.</summary>
    private bool Balances(bool mayCharge) =>
        Settle(loss =>
        {
            var needed = load + ((1 + (2 * Settled)) * loss);
            var lackingKw = needed.Real - freeKw;
            fromTankKw = Math.Clamp(lackingKw, 0, tankKw);
            var fromStoresKw = fleet.Share(lackingKw > 0 || mayCharge ? lackingKw - fromTankKw : 0, hours);
            var fromFreeKw = needed.Real - fromTankKw - fromStoresKw;
            var roomKvar = SetPowers(Math.Min(fromFreeKw, freeKw));
            Inject(roomKvar > 0 ? needed.Imaginary / roomKvar : 0);
            return fromFreeKw <= freeKw + 1e-9 && needed.Imaginary <= roomKvar;
        })
            is not null;

    /// <summary>With a grid: what is stored is spread over the steps that are left.</summary>
    private bool Imports(int step, (double Free, double Stocks, double Kvar) support, int stepsLeft)
    {
        fromTankKw = support.Stocks * tankKw;
        var storesKw = Math.Min(fleet.Kwh / (hours * stepsLeft), island.Stores.Sum(store => store.Kw));
        _ = fleet.Share(support.Stocks * storesKw, hours);
        _ = SetPowers(support.Free * freeKw);
        Inject(support.Kvar);
        return Settle(_ => true) is { } loss && island.MayImport(step, taken.Aggregate(loss, (sum, each) => sum + each));
    }

    /// <summary>The losses, once they and a dispatch that covers them agree; null where they never do, or a limit is broken.</summary>
    private Complex? Settle(Func<Complex, bool> dispatch)
    {
        var loss = Complex.Zero;
        for (var sweep = 0; sweep < MostSweeps && dispatch(loss); sweep++)
        {
            (var before, loss) = (loss, flow.Sweep(taken, island.HeldVoltage));
            var change = loss - before;
            if (Math.Abs(change.Real) <= Settled * loss.Real && Math.Abs(change.Imaginary) <= Settled * loss.Imaginary)
            {
                return flow.KeepsLimits ? loss : null;
            }
        }

        return null;
    }

    /// <summary>Generators of a kind share their kW by their capacities. Gives the kvar that all units then have room for.</summary>
    private double SetPowers(double fromFreeKw)
    {
        var roomKvar = 0.0;
        foreach (var (i, unit) in island.Units.Index())
        {
            kw[i] =
                storePlaces[i] >= 0 ? fleet.Kw[storePlaces[i]]
                : mostKw[i] == 0 ? 0
                : mostKw[i] * (unit.Source.Tank is null ? fromFreeKw / freeKw : fromTankKw / tankKw);
            roomKvar += RoomKvar(i);
        }

        return roomKvar;
    }

    private double RoomKvar(int i) => island.Units[i].KvarBeside(Math.Abs(kw[i]) + island.Units[i].LeakKw);

    private void Inject(double shareOfKvar)
    {
        loads.CopyTo(taken, 0);
        for (var i = 0; i < kw.Length; i++)
        {
            taken[island.Units[i].Place] -= new Complex(kw[i], shareOfKvar * RoomKvar(i));
        }
    }
}

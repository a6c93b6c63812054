using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Runs an island through an outage by merit order: what needs no fuel on site, then storage, then that fuel. It is a dispatch that the
/// subproblem allows, so the subproblem sheds no more. With one store on one bus it is the best.
/// </summary>
internal sealed class GreedyDispatch(FirmSupply supply)
{
    private readonly double storeKw = supply.Island.Stores.Sum(store => store.Kw);
    private readonly double chargeKw = supply.Island.Stores.Sum(store => store.ChargeKw);
    private readonly double fullKwh = supply.Island.Stores.Sum(store => store.FullKwh);
    private readonly double roundTrip = supply.Island.Stores.Min(store => (double?)store.RoundTrip) ?? 1;

    public FirmIsland Island => supply.Island;

    public double ShedKwh(int start, int count, InitialState initial)
    {
        var steps = supply.StepsFrom(start, count, initial);
        var reserves = Island.TankKwh > 0 && Island.Stores.Length > 0 ? Reserves(steps) : null;
        var (fleet, shedKwh, fromTankKwh) = (new StoreFleet(Island.Stores, initial, start), 0.0, 0.0);
        for (var i = 0; i < steps.Length; i++)
        {
            var (step, (kept, needed)) = (steps[i], reserves?[i] ?? default);
            var lackingKw = Math.Max(0, step.NetKw);
            var wantedKw = Math.Max(lackingKw - step.TankKw, Math.Min(lackingKw, (fleet.Kwh - kept) / step.Hours));
            lackingKw -= wantedKw > 0 ? fleet.Run(wantedKw, step.Hours) : 0;
            var tankKw = Math.Clamp(lackingKw, 0, step.TankKw);
            shedKwh += step.Hours * (step.UnprovedKw + Math.Max(0, lackingKw - tankKw));

            var neededKw = Math.Min((needed - fleet.Kwh) / (roundTrip * step.Hours), step.SpareKw + step.TankKw);
            if (wantedKw <= 0 && Math.Max(step.SpareKw, neededKw) is > 0 and var offeredKw)
            {
                tankKw = Math.Max(tankKw, -fleet.Run(-offeredKw, step.Hours) - step.SpareKw);
            }

            fromTankKwh += step.Hours * tankKw;
        }

        return supply.ShedWeight * (shedKwh + Math.Max(0, fromTankKwh - Island.TankKwh));
    }

    /// <summary>
    /// For the end of each step, the kWh that later steps need because their generators are too small. Below the first amount the stores
    /// are spared, since fuel would have to refill them. Below the second it must refill them now.
    /// </summary>
    private (double Kept, double Needed)[] Reserves(ReadOnlySpan<FirmStep> steps)
    {
        var reserves = new (double Kept, double Needed)[steps.Length];
        for (var i = steps.Length - 1; i > 0; i--)
        {
            var step = steps[i];
            double Before(double after, double spareKw)
            {
                var lackingKw = step.NetKw - step.TankKw;
                var drawnKw = lackingKw > 0 ? Math.Min(lackingKw, storeKw) : -roundTrip * Math.Clamp(spareKw, 0, chargeKw);
                return Math.Clamp(after + (step.Hours * drawnKw), 0, fullKwh);
            }

            reserves[i - 1] = (Before(reserves[i].Kept, step.SpareKw), Before(reserves[i].Needed, step.SpareKw + step.TankKw));
        }

        return reserves;
    }
}

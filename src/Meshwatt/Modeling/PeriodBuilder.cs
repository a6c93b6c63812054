using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Tariffs;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow.Checking;

namespace Meshwatt.Modeling;

/// <summary>
/// Writes the equations of a period: the one list of the model's parts, for normal operation and for outages alike.
/// A part that is added here holds in both, unless it is put under a condition that says why not.
/// </summary>
internal static class PeriodBuilder
{
    /// <param name="period">Empty so far.</param>
    /// <param name="meters">Null where nothing is billed.</param>
    /// <param name="acCheck">Null where the search is not to confirm each solution with the exact AC power flow.</param>
    public static (ElectricFlow Flow, IReadOnlyList<GridLink> Links) Build(Period period, Meters? meters, AcCheck? acCheck)
    {
        period.AddLoads();
        foreach (var asset in period.Equipment)
        {
            asset.Equipment.Operate(new(period, asset));
        }

        Renewables.LimitCharging(period);
        if (!period.IsFailure)
        {
            // The count serves only a meter's export rule.
            StoredRenewables.Count(period);
        }

        FuelStocks.Limit(period);
        if (period is OutagePeriod outage)
        {
            RoundingCuts.Require(outage);
        }
        else
        {
            // Reserve is held for an outage, and is spent in one.
            Reserve.Require(period);
        }

        var links = ConnectToGrid(period);
        meters?.Read(period, links);
        var flow = new ElectricFlow(period);
        if (acCheck is not null && flow.Voltages is not null)
        {
            period.Block.Require(new AcConfirmation(period, acCheck, flow, links));
        }

        ThermalFlow.AddPipes(period);
        ThermalFlow.AddDowngrades(period);
        UnitCuts.Require(period, links);
        period.Balance();
        return (flow, links);
    }

    private static List<GridLink> ConnectToGrid(Period period)
    {
        List<GridLink> links = [.. period.Connections.Select(connection => new GridLink(period, connection))];
        period.Imports = Linear.Sum(links.Select(link => link.Import));
        links.ForEach(link => period.Pollute(link.Import, link.Connection.So2KgPerKwh, link.Connection.NoxKgPerKwh));
        return links;
    }
}

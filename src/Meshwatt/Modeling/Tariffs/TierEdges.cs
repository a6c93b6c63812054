using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>The counted kWh at which a meter's energy tiers end. Those of tiers per kW move with the billed demand.</summary>
/// <param name="meter">The meter.</param>
/// <param name="ramps">Writes the choices between two limits.</param>
/// <param name="demand">Gives the billed demand.</param>
/// <param name="isExact">Whether more of the energy charge may lower another.</param>
internal sealed class TierEdges(MeterModel meter, Ramps ramps, DemandEquations demand, bool isExact)
{
    private readonly BillingCalendar calendar = meter.Calendar;
    private readonly Dictionary<int, Linear> billedKw = [];
    private readonly Dictionary<(int Month, TierBasis Basis, TierEnd End), Linear> edges = [];

    /// <summary>More demand widens the lower tiers, which pays where they are the cheaper ones.</summary>
    private readonly bool demandMayPay =
        isExact
        || meter.Tariff.Energy.Rules.Any(rule =>
            rule.IsPerKw && rule.Tiers.Zip(rule.Tiers.Skip(1)).Any(pair => pair.Second.Rate > pair.First.Rate)
        );

    public Linear Of(BillingPeriod month, TierBasis basis, TierEnd end)
    {
        if (edges.TryGetValue((month.Index, basis, end), out var edge))
        {
            return edge;
        }

        var floor = end.Floor is null ? null : Of(month, basis, end.Floor);
        var (name, kwh) = (Invariant($"tier_end_{edges.Count + 1}[{month.Index}]"), calendar.MonthsOf(month) * end.Kwh);
        edge = double.IsFinite(end.PerUnit) ? end.PerUnit * Unit(month, basis) : kwh;
        if (double.IsFinite(kwh))
        {
            edge -= ramps.Exactly($"{name}.past_step", edge - kwh, kwh, least: -kwh);
        }

        if (floor is not null)
        {
            edge += ramps.Exactly($"{name}.past_block", floor - edge, kwh, least: -kwh);
        }

        return edges[(month.Index, basis, end)] = edge;
    }

    /// <summary>The counted kWh that each unit of an edge stands for.</summary>
    private Linear Unit(BillingPeriod month, TierBasis basis) =>
        calendar.MonthsOf(month)
        * (basis is TierBasis.Day or TierBasis.KwDay ? calendar.DaysOf(month) : 1)
        * (basis is TierBasis.Kw or TierBasis.KwDay ? BilledKw(month) : 1);

    private Linear BilledKw(BillingPeriod month) =>
        billedKw.TryGetValue(month.Index, out var kw) ? kw : billedKw[month.Index] = demand.Billed(month, demandMayPay);
}

using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Charges the interruptions that were worked out anew for the finished design, and holds them to the prices in the case.
/// </summary>
internal static class InterruptionAudit
{
    public static void Run(Books books, ReliabilityReport? report, IReadOnlyList<PlannedSize> sizes)
    {
        if (report?.Total is not { } total)
        {
            return;
        }

        books.Charge(CostCategory.Interruption, report.Contingencies.Sum(each => each.Cost));
        books.Checks.SameTotal("reliability.unserved_kwh", total.UnservedKwh, report.Contingencies.Sum(each => each.UnservedKwh));
        report
            .Contingencies.Where(each => each is { Failure.IsRated: true, PerYear: > 0 })
            .ToList()
            .ForEach(new LostEnergyAudit(books, sizes).Run);
        foreach (var node in report.Nodes.Where(_ => books.Site.Network.InterruptionFactor is null))
        {
            var prices = books.Site.Nodes[node.Node].LostLoadPerKwh;
            if (prices.Keys.All(carrier => carrier == Carrier.Electricity))
            {
                books.Checks.SameTotal(
                    $"the cost of interruptions at {node.Node}",
                    node.Cost,
                    node.UnservedKwh * prices.GetValueOrDefault(Carrier.Electricity)
                );
            }
        }
    }
}

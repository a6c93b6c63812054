using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Charges SO₂ and NOx, and checks noise, routes and the cycles of storage.</summary>
internal static class EnvironmentAudit
{
    public static void Run(Books books, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes)
    {
        var (site, checks) = (books.Site, books.Checks);
        var emitted = Pollution.Of(site, dispatch);
        books.Charge(CostCategory.Pollution, (site.Finance.So2PricePerKg * emitted.So2Kg) + (site.Finance.NoxPricePerKg * emitted.NoxKg));
        foreach (var (name, node) in site.Nodes.Where(node => node.Value.Noise is not null))
        {
            var power = sizes
                .Where(size => size.Node == name)
                .Sum(size =>
                    site.Technologies.GetValueOrDefault(size.Technology) is { SoundPower: { } db }
                        ? size.Units * Math.Pow(10, db / 10) ?? 0
                        : 0
                );
            checks.AtMost(
                $"the noise at {name} in dB(A)",
                power > 0 ? (10 * Math.Log10(power / (2 * Math.PI))) - (20 * Math.Log10(node.Noise!.DistanceM)) : 0,
                node.Noise!.MaxDb,
                "max_db"
            );
        }

        foreach (
            var route in site
                .Network.Branches.Where(branch => branch is { Route: not null, Choice.Built: true })
                .GroupBy(branch => branch.Route)
        )
        {
            checks.AtMost($"the number of branches built on route {route.Key}", route.Count(), 1, "one");
        }

        foreach (var size in sizes.Where(_ => books.Schedule.ReportsYear))
        {
            if (site.Technologies.GetValueOrDefault(size.Technology) is { Store: { LifetimeCycles: { } cycles } store } technology)
            {
                var discharge = books.Read(new(Element.Device, size.Node, size.Technology, Quantity.Discharge));
                checks.TotalAtMost(
                    $"the kWh drawn from {size.Technology} at {size.Node} in a year",
                    books.Total(step => discharge[step]) / store.DischargeEfficiency,
                    cycles * size.Kwh / technology.Lifetime,
                    "what lifetime_cycles allows"
                );
            }
        }
    }
}

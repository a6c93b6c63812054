using Meshwatt.Modeling;
using Meshwatt.Modeling.Flows;
using Meshwatt.Optimization;

namespace Meshwatt.Economics;

internal sealed class Meters(Design design)
{
    public void Read(Period period, IReadOnlyList<GridLink> links)
    {
        foreach (var link in links.Where(link => link.Tariff is not null))
        {
            _ = design;
            var supply = period.ElectricSupply + Linear.Sum(links.Where(other => other != link).Select(other => other.Import));
            TariffEquations.Charge(link, link.Tariff!, link.Import, link.Export, supply);
        }
    }

    public void Close() => _ = design;
}

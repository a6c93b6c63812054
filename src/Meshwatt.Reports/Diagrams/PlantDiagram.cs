using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Diagrams;

/// <summary>A site without a network: a bus for each carrier, and what gives to it or takes from it.</summary>
internal static class PlantDiagram
{
    /// <summary>Null without equipment or a dispatch.</summary>
    public static Chart? Of(StudyResult result)
    {
        var (site, palette, sizes) = (result.Site, new Palette(result), result.Sizes.Where(DrawnDevice.IsThere).ToList());
        var injections = result
            .Columns.Where(column => column.Key.Quantity == Quantity.Injection && column.Values.Any(kw => Math.Abs(kw) > 1e-3))
            .ToList();
        if (sizes.Count == 0 || injections.Count == 0)
        {
            return null;
        }

        // Plain cooling lies below all the grades.
        var buses = site.AllCarriers.OrderBy(carrier => carrier is { RemovesHeat: true, Feeds: null }).Select(carrier => carrier.Name);
        List<string> carriers = [.. buses.Append(Carrier.Either).Intersect(injections.Select(column => column.Key.Carrier))];
        var loads = site.Nodes.Keys.SelectMany(node => DrawnLoad.At(result, node)).ToList();
        IEnumerable<Tap> Taps(Element element, string name) =>
            injections
                .Where(column => (column.Key.Element, column.Key.Name) == (element, name))
                .GroupBy(column => column.Key.Carrier, column => column.Values)
                .Select(same => new Tap(carriers.IndexOf(same.Key), same.Any(kw => kw.Max() > 1e-3), same.Any(kw => kw.Min() < -1e-3)))
                .OrderBy(tap => tap.Bus);
        var units = site
            .Grid.Select(grid => new Unit(
                new(site.Grid.Count > 1 ? grid.Name : "Grid", "Grid", "#fff", "", IsNew: false),
                null,
                [.. Taps(Element.Grid, grid.Name)]
            ))
            .Concat(
                sizes
                    .Select(size => new Unit(
                        DrawnDevice.Of(size, palette),
                        site.Technologies.GetValueOrDefault(size.Technology)?.Burner?.Fuel,
                        [.. Taps(Element.Device, size.Technology)]
                    ))
                    .OrderBy(unit =>
                        unit.Taps.Count == 0 ? int.MaxValue : unit.Taps.Where(tap => tap.Gives).Select(tap => tap.Bus).FirstOrDefault()
                    )
            );
        return new(
            "plant",
            "Each carrier is one bus. Arrows show which way energy flows; equipment without one never runs.",
            new
            {
                Buses = carriers.Select(carrier => new
                {
                    Name = site.CarrierOf(carrier).Title,
                    Colour = site.CarrierOf(carrier).Colour,
                    loads.Find(load => load.Carrier == site.CarrierOf(carrier).Title)?.Peak,
                }),
                Units = units,
            }
        );
    }

    private sealed record Unit(DrawnDevice Device, string? Fuel, IReadOnlyList<Tap> Taps);

    private sealed record Tap(int Bus, bool Gives, bool Takes);
}

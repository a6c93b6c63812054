using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the loads and the grid connections, and charges lost load.</summary>
internal static class SupplyAudit
{
    public static void Run(Books books)
    {
        foreach (var (name, node) in books.Site.Nodes)
        {
            foreach (var carrier in node.Loads.Keys)
            {
                CheckLoad(books, name, node, carrier);
            }
        }

        foreach (var grid in books.Site.Grid)
        {
            CheckConnection(books, grid);
        }
    }

    private static void CheckLoad(Books books, string name, Node node, string carrier)
    {
        var (checks, asked) = (books.Checks, books.Schedule.Values(node.Loads[carrier]));
        var (load, unserved) = (books.Injection(Element.Load, name, "", carrier), books.Injection(Element.Unserved, name, "", carrier));
        checks.Same($"the {carrier} load at {name}", step => -load[step], step => asked[step], "the case has");
        if (node.LostLoadPerKwh.TryGetValue(carrier, out var price))
        {
            checks.FromZeroTo($"the unserved {carrier} at {name}", step => unserved[step], step => asked[step], "the load");
        }
        else
        {
            checks.Zero($"the unserved {carrier} at {name}", step => unserved[step], "a load without a price must be met");
        }

        var lostKwh = books.Total(step => unserved[step]);
        books.UnservedKwh += lostKwh;
        books.Charge(CostCategory.LostLoad, price * lostKwh);
        if (carrier == Carrier.Electricity)
        {
            var kvarPerKw = Math.Sqrt(1 - (node.PowerFactor * node.PowerFactor)) / node.PowerFactor;
            var (loadKvar, unservedKvar) = (books.Reactive(Element.Load, name, ""), books.Reactive(Element.Unserved, name, ""));
            checks.Same($"the load's kvar at {name}", step => -loadKvar[step], step => kvarPerKw * asked[step], "its power factor gives");
            checks.Same(
                $"the unserved kvar at {name}",
                step => unservedKvar[step],
                step => kvarPerKw * unserved[step],
                "its power factor gives"
            );
        }
    }

    private static void CheckConnection(Books books, GridConnection grid)
    {
        var (checks, at) = (books.Checks, $"at connection {grid.Name}");
        var (kw, kvar) = (
            books.Injection(Element.Grid, grid.Node, grid.Name, Carrier.Electricity),
            books.Reactive(Element.Grid, grid.Node, grid.Name)
        );
        var (available, co2) = (books.Schedule.OwnValues(grid.Available), books.Schedule.Values(grid.Co2KgPerKwh));
        checks.Zero($"the kVA {at}", step => available[step] > 0 ? 0 : Kva(step), "the grid is out");
        checks.AtMost($"the kVA {at}", Kva, grid.Kva, "its kva");
        checks.AtMost($"the import {at}", Import, grid.ImportLimitKw, "import_limit_kw");
        checks.AtMost($"the export {at}", Export, grid.ExportLimitKw, "export_limit_kw");
        books.ImportKwh += books.Total(Import);
        books.ExportKwh += books.Total(Export);
        books.Co2Kg += books.Total(step => co2[step] * Import(step));

        double Import(int step) => Math.Max(kw[step], 0);

        double Export(int step) => Math.Max(-kw[step], 0);

        double Kva(int step) => double.Hypot(kw[step], kvar[step]);
    }
}

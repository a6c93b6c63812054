using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>
/// Sorts a dispatch into panels: for the site and for each node, the balance of each carrier and the contents of storage.
/// </summary>
internal sealed class DispatchPanels(StudyResult result)
{
    /// <summary>A series that stays below this many kW or kWh is not drawn.</summary>
    private const double Negligible = 1e-3;

    private readonly Palette palette = new(result);

    public IReadOnlyList<Place> Places()
    {
        var columns = result.Columns;
        var nodes =
            result.Site.Nodes.Count == 1 || result.Site.IsCollapsed
                ? []
                : columns.GroupBy(column => column.Key.Node).Select(node => new Place(node.Key, Panels([.. node], wholeSite: false)));
        return [.. nodes.Prepend(new("Whole site", Panels(columns, wholeSite: true))).Where(place => place.Panels.Count > 0)];
    }

    private static double[] Sum(IEnumerable<DispatchColumn> columns, double sign = 1)
    {
        double[]? sum = null;
        foreach (var values in columns.Select(column => column.Values))
        {
            sum ??= new double[values.Count];
            for (var step = 0; step < sum.Length; step++)
            {
                sum[step] += sign * values[step];
            }
        }

        return sum ?? [];
    }

    private static PackedSeries? Pack(string name, string colour, double[] values) =>
        values.Any(value => Math.Abs(value) > Negligible) ? PackedSeries.Of(name, colour, values) : null;

    /// <summary>Which carrier met the loads that take either.</summary>
    private static Panel Choice(IReadOnlyList<DispatchColumn> columns)
    {
        PackedSeries? Part(string name, string colour, Element element, string carrier, double sign = -1)
        {
            var wanted = (element, Quantity.Injection, carrier);
            var matching = columns.Where(column => (column.Key.Element, column.Key.Quantity, column.Key.Carrier) == wanted);
            return Pack(name, colour, Sum(matching, sign));
        }

        PackedSeries?[] areas =
        [
            .. Carrier.MeetEither.Select(carrier =>
                Part($"From {carrier}", carrier == Carrier.Electricity ? Palette.Grid : Palette.Either, Element.Either, carrier)
            ),
            Part("Not served", Palette.Alarm, Element.Unserved, Carrier.Either, 1),
        ];
        return new(
            "Load on electricity or heat",
            "kW",
            [.. areas.OfType<PackedSeries>()],
            Part("Load", Palette.Ink, Element.Load, Carrier.Either) is { } load ? [load] : []
        );
    }

    private List<Panel> Panels(IReadOnlyList<DispatchColumn> columns, bool wholeSite)
    {
        List<string> carriers = [.. result.Site.AllCarriers.Select(carrier => carrier.Name), Carrier.Either];
        var balances = columns
            .Where(column => column.Key.Quantity == Quantity.Injection)
            .GroupBy(column => column.Key.Carrier)
            .OrderBy(carrier => carriers.IndexOf(carrier.Key))
            .Select(carrier => carrier.Key == Carrier.Either ? Choice(columns) : Balance(carrier.Key, [.. carrier], wholeSite));
        var stores = columns
            .Where(column => column.Key.Quantity == Quantity.Stored)
            .GroupBy(column => column.Key.Name)
            .Select(store => Pack(store.Key, palette[store.Key], Sum(store)))
            .OfType<PackedSeries>();
        Panel[] panels =
        [
            .. balances,
            new("Stored after each step", "kWh", [], [.. stores]),
            .. OperationPanels.Of(result, columns, palette),
        ];
        return [.. panels.Where(panel => panel.Areas.Count + panel.Lines.Count > 0)];
    }

    private Panel Balance(string carrier, IReadOnlyList<DispatchColumn> injections, bool wholeSite)
    {
        // Steady sources lie at the bottom of the stack, where they do not ride on the others' swings.
        var areas = injections
            .Where(column => column.Key.Element != Element.Load)
            .GroupBy(column => Style(column.Key, wholeSite))
            .Select(group => (Style: group.Key, group.First().Key.Element, Values: Sum(group)))
            .OrderBy(area => area.Element == Element.Unserved)
            .ThenBy(area => area.Element)
            .ThenBy(area => Swing(area.Values))
            .Select(area => Pack(area.Style.Name, area.Style.Colour, area.Values));

        var described = result.Site.CarrierOf(carrier);

        // A pooled carrier has no branches to show what a node gives to the others.
        var pool = !wholeSite && described.IsPooled ? Pack("Rest of the site", Palette.Network, Sum(injections, -1)) : null;
        var load = Pack("Load", Palette.Ink, Sum(injections.Where(column => column.Key.Element == Element.Load), -1));
        return new(described.Title, "kW", [.. areas.Append(pool).OfType<PackedSeries>()], load is null ? [] : [load]);
    }

    private static double Swing(double[] values) =>
        values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a)).Sum() / (values.Sum(Math.Abs) + Negligible);

    private (string Name, string Colour) Style(TraceKey key, bool wholeSite) =>
        key.Element switch
        {
            Element.Device => (key.Name, palette[key.Name]),
            Element.Grid => (result.Site.Grid.Count > 1 ? key.Name : "Grid", Palette.Grid),
            Element.Branch => (wholeSite ? "Network losses" : "Network", Palette.Network),
            Element.Pipe => (wholeSite ? "Pipe losses" : "Pipes", Palette.Network),
            Element.Unserved => ("Not served", Palette.Alarm),
            Element.Either => ("Load on electricity or heat", Palette.Either),
            Element.Downgrade => (key.Name == key.Carrier ? "To a lower grade" : $"From {key.Name}", Palette.Grid),
            _ => ($"{key.Element} {key.Name}".TrimEnd(), Palette.Network),
        };
}

internal sealed record Place(string Name, IReadOnlyList<Panel> Panels);

/// <summary>One chart: <paramref name="Areas"/> are stacked away from zero, and <paramref name="Lines"/> drawn over them.</summary>
internal sealed record Panel(string Title, string Unit, IReadOnlyList<PackedSeries> Areas, IReadOnlyList<PackedSeries> Lines);

using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Works out the reserve that each step needs and the reserve that it has, from what runs and what is stored.</summary>
internal static class ReserveAudit
{
    public static void Run(Books books, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes)
    {
        if (Of(books, dispatch, sizes) is var (needed, held))
        {
            books.Checks.AtMost(
                "the reserve needed",
                step => needed[step],
                step => held[step],
                "the headroom of running generators and batteries"
            );
        }
    }

    /// <summary>In kW; null where the case asks for none.</summary>
    public static (double[] Needed, double[] Held)? Of(Books books, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes)
    {
        var (site, rule) = (books.Site, books.Site.Goals.Reserve ?? new());
        if (site.Goals is { ReserveKw: null, Reserve: null })
        {
            return null;
        }

        var needed = books.Schedule.Values(site.Goals.ReserveKw ?? 0);
        double[] held = new double[needed.Length],
            largest = new double[needed.Length];
        foreach (
            var (key, kw) in dispatch.Traces.Where(trace =>
                trace.Key
                    is {
                        Quantity: Quantity.Injection,
                        Carrier: Carrier.Electricity,
                        Element: not (Element.Grid or Element.Branch or Element.Node)
                    }
            )
        )
        {
            var share = (key.Element == Element.Device ? site.Technologies.GetValueOrDefault(key.Name) : null) switch
            {
                { Resource.Kind: ResourceKind.Sun } => rule.Pv,
                { Resource.Kind: ResourceKind.Wind } => rule.Wind,
                { GivesElectricity: true } => 0,
                _ => -rule.Load,
            };
            needed = [.. needed.Zip(kw, (sum, value) => sum + (share * value))];
        }

        foreach (
            var size in sizes.Where(size =>
                size.Kw > 0 && site.Technologies.GetValueOrDefault(size.Technology) is { GivesElectricity: true, IsRenewable: false }
            )
        )
        {
            double[] Trace(string quantity, string carrier = "") =>
                dispatch.Traces.GetValueOrDefault(new(Element.Device, size.Node, size.Technology, quantity, carrier))
                ?? new double[held.Length];
            var technology = site.Technologies[size.Technology];
            var (kw, on, stored, available) = (
                Trace(Quantity.Injection, Carrier.Electricity),
                Trace(UnitQuantity.On),
                Trace(Quantity.Stored),
                books.Availability(technology)
            );
            var (kva, store, rules) = (technology.RatedKvaPerKw ?? 1, technology.Store, technology.Rules);
            var (fitness, isCommitted) = (books.Fitness(technology), technology.IsCommitted(site));
            for (var step = 0; step < held.Length; step++)
            {
                var room = (size.Kw * Math.Min(available[step], kva)) - kw[step];
                if (store is not null)
                {
                    var usableKwh = stored[step] - (store.MinSoc * fitness * (size.Kwh ?? 0));
                    room = Math.Min(room, usableKwh * store.DischargeEfficiency / rule.Hours);
                }
                else if (isCommitted)
                {
                    var rated = technology.UnitKw ?? size.Kw;
                    var top = fitness * (rules?.Region?.MostKw ?? rated);
                    room = Math.Min(room, (on[step] * Math.Min(top, kva * rated)) - kw[step]);
                    largest[step] = Math.Max(largest[step], on[step] > 0.5 ? top : 0);
                }

                held[step] += rules is { EmergencyOnly: true } && !books.IsCutOff(size.Node, step) ? 0 : Math.Max(0, room);
            }
        }

        return (rule.LargestUnit ? [.. needed.Zip(largest, (a, b) => a + b)] : needed, held);
    }

    /// <summary>Whether a node that has a grid is without it in a step.</summary>
    public static bool IsCutOff(this Books books, string node, int step)
    {
        var circuit = books.Circuit;
        var own = books.Site.Grid.Where(grid => circuit.Islands[circuit.BusOf(grid.Node)] == circuit.Islands[circuit.BusOf(node)]).ToList();
        return own.Count > 0 && own.TrueForAll(grid => grid.Available[books.Schedule.Steps[step]] == 0);
    }

    /// <summary>Null where the case asks for no reserve.</summary>
    public static ReserveReport? Report(Site site, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes) =>
        Of(new(site, dispatch), dispatch, sizes) is var (needed, held) ? new([.. needed], [.. held]) : null;
}

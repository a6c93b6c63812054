using Meshwatt.Domain;
using static Meshwatt.IO.Cases.Completion;

namespace Meshwatt.Studies.Causes;

/// <summary>Something that a case has, which dropping load may not get round.</summary>
/// <param name="Words">Names it.</param>
/// <param name="Relax">Gives a case without it.</param>
internal sealed record RelaxableLimit(string Words, Func<Site, Site> Relax)
{
    private const int MostNamed = 3;

    /// <summary>Stands for the voltage band, which is relaxed to where a feeder still has a solution.</summary>
    public static RelaxableLimit Band { get; } =
        new("the voltage band", site => site with { Network = site.Network with { Voltage = new(0.7, 1.3) } });

    public static IEnumerable<RelaxableLimit> Of(Site site) =>
        OfNetwork(site).Concat(OfEquipment(site)).Concat(OfDemand(site)).Concat(OfGrid(site)).Concat(OfGoals(site));

    private static IEnumerable<RelaxableLimit> OfNetwork(Site site)
    {
        var network = site.Network;
        static Func<Site, Site> Change(Func<Network, Network> change) => site => site with { Network = change(site.Network) };
        if (Modeling.Networks.ElectricFlow.IsAc(site) && network.Lines.Count + network.Transformers.Count > 0)
        {
            yield return Band;
        }

        if (Few(network.Transformers.Where(unit => unit.Tap != 1).Select(unit => Invariant($"{unit.Tap:G6} of {unit.Name}"))) is { } taps)
        {
            yield return new(
                $"the tap of {taps}",
                Change(all => all with { Transformers = [.. all.Transformers.Select(unit => unit with { Tap = 1 })] })
            );
        }

        if (Few(network.Transformers.Where(unit => unit.TapControl is not null).Select(unit => unit.Name)) is { } regulators)
        {
            yield return new(
                $"the tap_control of {regulators}",
                Change(all => all with { Transformers = [.. all.Transformers.Select(unit => unit with { TapControl = null })] })
            );
        }

        if (Few(network.Lines.Where(line => line.ChargingKvar != 0).Select(line => line.Name)) is { } cables)
        {
            yield return new(
                $"the charging_kvar of {cables}",
                Change(all => all with { Lines = [.. all.Lines.Select(line => line with { ChargingKvar = 0 })] })
            );
        }

        if (Few(network.Shunts.Select(shunt => shunt.Node)) is { } shunts)
        {
            yield return new($"the shunt at {shunts}", Change(all => all with { Shunts = [] }));
        }

        if (Few(network.Injections.Select(injection => injection.Node)) is { } injections)
        {
            yield return new($"the fixed injection at {injections}", Change(all => all with { Injections = [] }));
        }
    }

    private static IEnumerable<RelaxableLimit> OfGrid(Site site)
    {
        static Func<Site, Site> Change(Func<GridConnection, GridConnection> change) =>
            site => site with { Grid = [.. site.Grid.Select(change)] };
        if (
            Few(site.Grid.Where(grid => grid.Voltage != 1).Select(grid => Invariant($"{grid.Voltage:G6} pu of {grid.Name}"))) is
            { } voltages
        )
        {
            yield return new($"the voltage of {voltages}", Change(grid => grid with { Voltage = 1 }));
        }

        if (Few(site.Grid.Where(grid => grid.Available.Min == 0).Select(grid => grid.Name)) is { } outages)
        {
            yield return new($"the outage of {outages} (its available is 0)", Change(grid => grid with { Available = 1 }));
        }

        if (Few(site.Grid.Where(grid => grid.ExportLimitKw is not null).Select(grid => grid.Name)) is { } limited)
        {
            yield return new($"the export_limit_kw of {limited}", Change(grid => grid with { ExportLimitKw = null }));
        }

        if (Few(site.Grid.Select(grid => grid.Tariff).OfType<string>().Where(name => !site.Tariffs[name].MayExport)) is { } closed)
        {
            yield return new(
                $"the tariff {closed}, which has neither export nor net_metering",
                Change(grid => grid with { Tariff = null })
            );
        }
    }

    private static IEnumerable<RelaxableLimit> OfEquipment(Site site)
    {
        foreach (var name in site.Nodes.Values.SelectMany(node => node.Existing.Keys.Concat(node.Candidates.Keys)).Distinct())
        {
            foreach (var (key, relaxed) in site.Technologies[name].Relaxations.Where(each => each.Relaxed != site.Technologies[name]))
            {
                yield return new($"the {key} of {name}", all =>
                    all with
                    {
                        Technologies = Map(all.Technologies, (each, own) => each == name ? relaxed : own),
                    }
                );
            }
        }

        foreach (var (name, node) in site.Nodes)
        {
            foreach (
                var store in node
                    .Existing.Where(each => (each.Value.InitialSoc ?? each.Value.FinalSoc) is not null)
                    .Select(each => each.Key)
            )
            {
                Existing Free(string each, Existing own) => each == store ? own with { InitialSoc = null, FinalSoc = null } : own;
                yield return new(
                    $"the initial_soc and final_soc of {store} at {name}",
                    At(name, own => own with { Existing = Map(own.Existing, Free) })
                );
            }
        }
    }

    private static IEnumerable<RelaxableLimit> OfGoals(Site site)
    {
        if (site.Goals.IslandHours > 0)
        {
            yield return new("goals.island_hours", all => all with { Goals = all.Goals with { IslandHours = null } });
        }

        if (site.Goals.NMinus1Hours > 0)
        {
            yield return new("goals.n_minus_1_hours", all => all with { Goals = all.Goals with { NMinus1Hours = null } });
        }

        if (Few(site.Goals.MinNew.Where(each => each.Value > 0).Select(each => Invariant($"{each.Value:N0} for {each.Key}"))) is { } least)
        {
            yield return new($"goals.min_new of {least}", all => all with { Goals = all.Goals with { MinNew = new Goals().MinNew } });
        }
    }

    private static IEnumerable<RelaxableLimit> OfDemand(Site site)
    {
        foreach (var (name, node) in site.Nodes)
        {
            if (Few(node.Vehicles.Keys) is { } fleets)
            {
                yield return new($"the charging of {fleets} at {name}", At(name, own => own with { Vehicles = new Node().Vehicles }));
            }

            if (Few(node.Zones.Keys) is { } zones)
            {
                yield return new($"the temperatures of {zones} at {name}", At(name, own => own with { Zones = new Node().Zones }));
            }
        }
    }

    private static Func<Site, Site> At(string name, Func<Node, Node> change) =>
        site => site with { Nodes = Map(site.Nodes, (each, node) => each == name ? change(node) : node) };

    /// <summary>Null for none.</summary>
    private static string? Few(IEnumerable<string> names) =>
        names.Distinct().ToList() switch
        {
            [] => null,
            { Count: > MostNamed } all => Prose.List([.. all.Take(MostNamed), Invariant($"{all.Count - MostNamed} more")]),
            var all => Prose.List(all),
        };
}

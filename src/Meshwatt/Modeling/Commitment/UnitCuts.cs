using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>
/// The <see cref="CapacityCover"/>s of a period: running generators and all else must cover the site's load, and its load and reserve.
/// Both sum the balances of all nodes and leave out the branches, which can only lose power.
/// </summary>
internal static class UnitCuts
{
    /// <summary>Narrows the sizes to the ranges that the settings ask for. Comes before any period.</summary>
    public static void NarrowSizes(Design design)
    {
        var problem = design.Problem;
        foreach (var range in design.Settings.Commitment?.SizeRanges ?? [])
        {
            problem.Shared.Narrow(range);
            foreach (var bought in problem.Indicators.Where(indicator => indicator.Amount == range.Column && range.Lower > 0))
            {
                problem.Shared.Narrow(BoundChange.AtLeast(bought.Binary, 1));
            }
        }
    }

    /// <summary>
    /// In how many steps a store runs one way at a time. A fraction of a unit stands for steps with the unit, in which a battery charges,
    /// and steps without, in which it discharges. The cuts make it do both.
    /// </summary>
    public static int OneWaySteps(Device store) =>
        store.Period is { IsFailure: false, Design.Settings.Commitment: { HasCuts: true } settings }
        && store.Asset.Technology.GivesElectricity
            ? settings.StepsWithWholeUnits
            : int.MaxValue;

    /// <summary>Comes after all that gives or takes electricity.</summary>
    public static void Require(Period period, IReadOnlyList<GridLink> links)
    {
        var operation = period.Operation;
        List<UnitGroup> groups =
        [
            .. from units in operation.Fleets
            where units.Settings.HasCuts && units.Device.Asset.Technology.GivesElectricity
            from each in units.Groups
            where each.UnitKw > 0 && !each.On.IsConstant
            select each,
        ];

        // A meter that can run both ways would keep the cuts by doing so.
        var steps = period.Each(step => links.Any(link => !link.Export.IsZero && period.IsAvailable(link.Connection, step)) ? 0 : 1);
        if (groups.Count == 0 || steps.Max() == 0)
        {
            return;
        }

        foreach (var group in groups.Where(group => group is { AnyOn: not null, MostCount: > 1 }))
        {
            period.Block.Require(new($"{group.Name}.any_on_least"), group.AnyOn! <= group.On);
        }

        var injections = period.Traces.Where(trace =>
            trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity, Element: not Element.Branch }
        );
        var (surplus, yields) = (Linear.Sum(injections.Select(trace => trace.Value)), YieldsOf(period));
        var output = Linear.Sum(groups.Select(group => group.Output));
        operation.Covers.Add(new(period, "load_cover", groups, steps * (surplus - output), yields, losesUnit: false));
        if (operation.MostSpareReserve is { } spare)
        {
            var running = Linear.Sum(groups.Select(group => group.CeilingKw * group.On));
            var losesUnit = period.Site.Goals.Reserve is { LargestUnit: true };
            operation.Covers.Add(new(period, "reserve_cover", groups, steps * (surplus + spare - running), yields, losesUnit));
        }

        operation.Covers.ForEach(cover => cover.Require());
    }

    private static List<(Linear Output, Linear Most)> YieldsOf(Period period) =>
        [
            .. from asset in period.Equipment
            where asset.Technology is { Resource: not null, Store: null }
            let device = new Device(period, asset)
            let output = device.Trace(Quantity.Injection, Carrier.Electricity)
            where output.Terms.Length == 1
            select (output, device.Values(asset.Technology.Resource!.Yield) * device.Capacity),
        ];
}

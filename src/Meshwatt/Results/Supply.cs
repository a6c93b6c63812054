using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>Where a site's energy comes from, and what it serves.</summary>
/// <param name="RenewableShare">As <c>goals.min_renewable_share</c> counts it; null where no electricity is used.</param>
/// <param name="Harvests">Each renewable technology that is installed.</param>
/// <param name="Fuels">Each fuel of the case.</param>
/// <param name="Served">The load that is served, by carrier.</param>
internal sealed record Supply(
    double? RenewableShare,
    IReadOnlyList<Harvest> Harvests,
    IReadOnlyList<FuelUse> Fuels,
    IReadOnlyList<(string Carrier, double Kwh)> Served
)
{
    /// <summary>The electricity that PV and wind could have given, and did not.</summary>
    public double CurtailedKwh => Harvests.Where(harvest => harvest.IsElectric).Sum(harvest => harvest.CurtailedKwh);

    /// <summary>For a plan or a schedule. That of an expansion is its last stage's, and that of several futures is their mean.</summary>
    public static Supply? Of(StudyResult result) =>
        result switch
        {
            { Stages: [.., var last] } => Of(last.Run),
            { Futures: [_, ..] futures } => Mean([.. futures.Select(future => (future.Weight, Of(future.Run)!))]),
            { Study: "plan" or "dispatch", Dispatch: { } dispatch } => Of(result.Site, result.Sizes, dispatch),
            _ => null,
        };

    public static Supply Of(Site site, IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch)
    {
        var schedule = dispatch.Schedule;
        double Total(IEnumerable<double> kw) =>
            schedule.Timeline.StepHours * kw.Zip(schedule.Weights, (value, weight) => value * weight).Sum();
        double Kwh(Func<TraceKey, bool> which) => dispatch.Traces.Where(trace => which(trace.Key)).Sum(trace => Total(trace.Value));
        Technology? Equipment(TraceKey key) => key.Element == Element.Device ? site.Technologies.GetValueOrDefault(key.Name) : null;

        var harvests =
            from size in sizes
            where size.Kw > 0 && site.Technologies[size.Technology].IsRenewable
            group size.Kw by size.Technology into same
            let source = site.Technologies[same.Key]
            let perKw = Total(schedule.Values(source.Resource!.Yield).Zip(schedule.Values(source.Available), (kw, share) => kw * share))
            let available = same.Sum() * Accounting.CashFlows.MeanFitness(site.Finance, source) * perKw
            let given = Kwh(key => key is { Element: Element.Device, Quantity: Quantity.Injection } && key.Name == same.Key)
            select new Harvest(same.Key, source.GivesElectricity, available, available - given);
        var fuels =
            from fuel in site.Fuels
            let burnt = Kwh(key => key.Quantity == Quantity.Fuel && Equipment(key)?.Burner?.Fuel == fuel.Key)
            select new FuelUse(fuel.Key, burnt, fuel.Value.UnitName, fuel.Value.Content);
        var served =
            from trace in dispatch.Traces
            where trace.Key is { Element: Element.Load or Element.Unserved, Quantity: Quantity.Injection }
            group -Total(trace.Value) by trace.Key.Carrier into carrier
            select (carrier.Key, carrier.Sum());

        // A schedule may empty a battery of energy whose origin is not known.
        var drained = schedule.ReportsYear
            ? 0
            : Math.Max(
                0,
                Kwh(key =>
                    key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
                    && Equipment(key)?.Store is { HoldsElectricity: true }
                )
            );
        var electricity = Auditing.RenewableShare.Of(site, dispatch);
        var renewable = electricity.UsedKwh > 1e-6 ? (electricity with { OtherKwh = electricity.OtherKwh + drained }).Share : (double?)null;
        return new(renewable, [.. harvests], [.. fuels], [.. served]);
    }

    public static Supply Mean(IReadOnlyList<(double Weight, Supply Supply)> futures)
    {
        var harvests =
            from future in futures
            from harvest in future.Supply.Harvests
            group (future.Weight, Harvest: harvest) by harvest.Technology into same
            select same.First().Harvest with
            {
                AvailableKwh = same.Sum(each => each.Weight * each.Harvest.AvailableKwh),
                CurtailedKwh = same.Sum(each => each.Weight * each.Harvest.CurtailedKwh),
            };
        var fuels =
            from future in futures
            from fuel in future.Supply.Fuels
            group (future.Weight, Fuel: fuel) by fuel.Name into same
            select same.First().Fuel with
            {
                Kwh = same.Sum(each => each.Weight * each.Fuel.Kwh),
            };
        var served =
            from future in futures
            from load in future.Supply.Served
            group future.Weight * load.Kwh by load.Carrier into same
            select (same.Key, same.Sum());
        var share = futures.Aggregate((double?)0, (sum, future) => sum + (future.Weight * future.Supply.RenewableShare));
        return new(share, [.. harvests], [.. fuels], [.. served]);
    }

    /// <summary>The fuels under <c>energy</c> in a saved result. Earlier releases wrote none.</summary>
    public static IEnumerable<(string Name, string Unit, double Amount)> FuelsIn(JsonElement? fuels) =>
        fuels is not { ValueKind: JsonValueKind.Object } map
            ? []
            : map.EnumerateObject()
                .Select(fuel => (fuel.Name, fuel.Value.GetProperty("unit").ToString(), fuel.Value.GetProperty("amount").GetDouble()));

    /// <summary>Its fields under <c>energy</c>.</summary>
    public void Write(ResultJsonWriter json)
    {
        json.Number("renewable_share", RenewableShare, ResultJsonWriter.Fine);
        json.Number("curtailed_kwh", CurtailedKwh);
        json.Map(
            "renewables",
            Harvests,
            harvest => harvest.Technology,
            harvest =>
            {
                json.Number("available_kwh", harvest.AvailableKwh);
                json.Number("curtailed_kwh", harvest.CurtailedKwh);
            }
        );
        json.Map(
            "fuels",
            Fuels,
            fuel => fuel.Name,
            fuel =>
            {
                json.Number("kwh", fuel.Kwh);
                json.Number("amount", fuel.Amount);
                json.Text("unit", fuel.Unit);
            }
        );
        json.Object("served_kwh", () => Served.ToList().ForEach(load => json.Number(load.Carrier, load.Kwh)));
    }
}

/// <summary>What a renewable technology could give at all its nodes, and the part of that which is not taken.</summary>
internal sealed record Harvest(string Technology, bool IsElectric, double AvailableKwh, double CurtailedKwh);

/// <summary>What is burnt of a fuel. <paramref name="Unit"/> is what it is bought in.</summary>
internal sealed record FuelUse(string Name, double Kwh, string Unit, double KwhPerUnit)
{
    public double Amount => Kwh / KwhPerUnit;
}

using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>An asset during a period: the words in which a technology writes its equations.</summary>
internal sealed class Device(Period period, Asset asset) : Component(period, Element.Device, asset.Node, asset.Name)
{
    /// <summary>Room for a load's reactive power in a source that holds up an island and states no rating.</summary>
    public const double IslandKvaPerKw = 1.25;

    public Asset Asset => asset;

    public Linear Kwh => asset.WorkingKwh;

    public Existing? Existing => asset.Existing;

    /// <summary>The kW that can run in each step.</summary>
    public Linear Capacity { get; } = period.Values(asset.Technology.Available) * asset.WorkingKw;

    /// <summary>The length of each step.</summary>
    public Linear Hours => Period.Lengths;

    public string SizeLimit => $"the size of {asset.Name} at {Node}";

    public Linear Values(Series series) => Period.Values(series);

    /// <summary>What it has recorded in this period; 0 where it has no such trace.</summary>
    public Linear Trace(string quantity, string carrier = "") => Period.Traces.GetValueOrDefault(asset.Key(quantity, carrier), Linear.Zero);

    /// <summary>What it puts out, up to <paramref name="most"/> or else its capacity. Each kWh wears it.</summary>
    public Linear Output(string what, Linear? most = null)
    {
        var output = Variable(what, most ?? Capacity, SizeLimit);
        Wear(output);
        return output;
    }

    public void Wear(Linear kw) => Period.Pay(CostCategory.Om, asset.Technology.OmPerKwh * kw);

    public void Give(string carrier, Linear kw)
    {
        Inject(carrier, kw);
        if (carrier != Carrier.Electricity)
        {
            return;
        }

        Period.CountSupply(kw);
        Period.Forming.Gives(asset, kw);
    }

    public void Take(string carrier, Linear kw) => Inject(carrier, -kw);

    public void Burn(string fuel, Linear kw)
    {
        Record(Quantity.Fuel, kw);
        Period.CountFuel(fuel, kw);
        Period.Pay(CostCategory.Fuel, Values(Period.Site.Fuels[fuel].Price) * kw);
        Period.Emit(Period.Site.Fuels[fuel].Co2KgPerKwh * kw);
        Period.Pollute(
            kw,
            Period.Site.Fuels[fuel].So2KgPerKwh,
            asset.Technology.Burner?.NoxKgPerKwh ?? Period.Site.Fuels[fuel].NoxKgPerKwh
        );
    }

    /// <summary>Lets it hold up an island if it can, and supply or absorb reactive power then or where it has a kVA rating.</summary>
    /// <param name="kw">Its active power.</param>
    /// <param name="runningKw">The size of its units that run, where those are counted.</param>
    /// <param name="readyKw">The size that is there to hold the voltage, where that is not all of it.</param>
    public void SupportVoltage(Linear kw, Linear? runningKw = null, Linear? readyKw = null)
    {
        Period.Forming.Offers(asset, readyKw ?? asset.Kw);
        var kvaPerKw = asset.Technology.RatedKvaPerKw;
        var able =
            kvaPerKw is not null ? Period.Each(_ => 1)
            : asset.Technology.FormsGrid ? Period.Grid.MayBeCutOff(Node)
            : [0];
        if (able.Max() == 0 || !(kvaPerKw < 1 || ElectricFlow.HasReactivePower(Period.Site)))
        {
            return;
        }

        // Without voltages or capacitors, absorbing it helps nothing, and only lets the solver wander from circle to circle.
        var most = Array.ConvertAll(able, each => each > 0 ? double.PositiveInfinity : 0);
        var kvar = ElectricFlow.HasSpareReactivePower(Period.Site) ? Signed("kvar", most) : Variable("kvar", most);
        InjectReactive(kvar);
        var kva = (kvaPerKw ?? IslandKvaPerKw) * (runningKw ?? asset.Kw);
        if (kvaPerKw is null && Period.Grid.IsFed(Node) is { IsConstant: false } isFed)
        {
            var room = IslandKvaPerKw * Period.Grid.KwWhileCutOff(asset);
            Period.Block.Require(Family("island_kvar_most"), kvar <= room, step => !isFed[step].IsConstant);
            Period.Block.Require(Family("island_kvar_least"), kvar >= -room, step => !isFed[step].IsConstant);

            // Beside a grid it has no such rating, and a store may charge faster.
            if (asset.Technology.Store is { } store && store.ChargeRate / store.KwPerKwh is > IslandKvaPerKw and var charging)
            {
                kva += charging * Period.Grid.KwWhileFed(asset);
            }
        }

        Circle.Require(Period.Block, Family("kva", $"the kVA of {asset.Name} at {Node}"), able * kw, kvar, kva);
    }

    /// <summary>Joins a stored amount to the periods on either side, and gives its value before each step.</summary>
    public Linear Before(Linear stored, Linear most, (Linear Initial, Linear Final)? ends) =>
        Period.Before(
            new(StateKind.UsableKwh, Node, asset.Name),
            stored,
            most,
            asset.Scale,
            ends is var (initial, final) ? (initial, final, $"final_soc of {asset.Name} at {Node}") : null
        );

    /// <summary>
    /// For the first <paramref name="minutes"/> of a failure, holds its output to the kW that were <paramref name="running"/>.
    /// </summary>
    public void Lag(Linear output, Linear running, double minutes) =>
        Period.Lag(new(StateKind.RunningKw, Node, asset.Name), output, running, minutes);
}

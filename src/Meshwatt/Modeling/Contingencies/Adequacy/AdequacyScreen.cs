using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>Bounds the critical load that one design sheds, for any outage within a run of steps. No subproblem is solved.</summary>
/// <param name="model">What the contingency leaves.</param>
/// <param name="value">The design.</param>
/// <param name="first">The first step of the horizon, from which starts count.</param>
/// <param name="count">The number of steps.</param>
internal sealed class AdequacyScreen(AdequacyModel model, Func<Linear, double> value, int first, int count)
{
    private const int FewBuses = 20;

    /// <summary>The islands that are not served in every step as a matter of course; null where nothing can be proved.</summary>
    private readonly List<GreedyDispatch>? dispatches = FirmIsland
        .Of(model, value)
        ?.Select(island => new FirmSupply(island, first, count))
        .Where(supply => !supply.IsAmple)
        .Select(supply => new GreedyDispatch(supply))
        .ToList();

    private IReadOnlyList<CopperPlate> Plates =>
        field ??= [.. model.Islands.Select(island => new CopperPlate(island, AdequacyModel.Sized(island.Sources, value), first, count))];

    private List<NetworkBound> Networks => field ??= NetworkBound.Of(model, value, first, count);

    /// <summary>Whether every step is served without storage, fuel on site or a slow generator.</summary>
    public bool IsAmple => dispatches is [];

    /// <summary>Whether it leaves so few starts, of so large a network, that a subproblem for a day of them is wasted.</summary>
    public bool LeavesSingleStarts =>
        dispatches is not null && model.Design.Circuit.Buses.Count > FewBuses && !GeneratorSets.AreIn(model.Design);

    /// <summary>No less than the subproblem sheds, also with whole generator sets.</summary>
    public double MostShed(int start, int steps, InitialState initial) =>
        dispatches?.Sum(dispatch => dispatch.ShedKwh(start, steps, initial)) ?? double.PositiveInfinity;

    /// <summary>
    /// Whether an outage is sure to shed no more than some kWh. This looks more closely than <see cref="MostShed"/> at an island's network.
    /// </summary>
    public bool Passes(double kwh, int start, int steps, InitialState initial)
    {
        if (dispatches is null)
        {
            return false;
        }

        var sheds = dispatches.ConvertAll(dispatch => (dispatch.Island, Kwh: dispatch.ShedKwh(start, steps, initial)));
        var doubtful = sheds.FindAll(each => each.Kwh > 0 && (each.Island.Grid is not null || each.Island.Network.Feeds.Length > 1));
        var (allKwh, doubtfulKwh) = (sheds.Sum(each => each.Kwh), doubtful.Sum(each => each.Kwh));

        // The islands with a network share what the others leave of the allowance.
        var leftKwh = kwh - (allKwh - doubtfulKwh);
        bool Serves((FirmIsland Island, double Kwh) shed) =>
            PowerFlowDispatch.Serves(shed.Island, first, OutageSpan.Single(start, steps), initial, leftKwh * shed.Kwh / doubtfulKwh);
        return allKwh <= kwh || (leftKwh >= 0 && doubtful.TrueForAll(Serves));
    }

    /// <summary>For each island that lacks power in an outage, the step that lacks most. The subproblem sheds no less.</summary>
    public IEnumerable<Deficit> PowerDeficits(int start, int steps) =>
        Plates.Select(plate => plate.OfPower(start, steps)).OfType<Deficit>();

    /// <summary>Each island's lack of stored energy, and of fuel. The subproblem sheds no less than any of them.</summary>
    public IEnumerable<Deficit> EnergyDeficits(int start, int steps, InitialState initial)
    {
        var ofStorage = Plates.Select(plate => plate.OfStorage(start, steps, initial));
        return ofStorage.Concat(Plates.Select(plate => plate.OfFuel(start, steps, initial))).OfType<Deficit>();
    }

    /// <summary>Whether the subproblem is sure to shed more than some kWh.</summary>
    public bool ShedsMoreThan(double kwh, int start, int steps, InitialState initial) =>
        PowerDeficits(start, steps).Concat(EnergyDeficits(start, steps, initial)).Any(deficit => deficit.Kwh > kwh)
        || Networks.Exists(network => network.ShedsMoreThan(kwh, start, steps, initial));
}

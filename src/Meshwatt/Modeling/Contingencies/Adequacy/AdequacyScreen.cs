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
    private readonly List<GreedyDispatch>? dispatches = FirmSupply
        .Of(model, value, first, count)
        ?.FindAll(supply => !supply.IsAmple)
        .ConvertAll(each => new GreedyDispatch(each));

    private IReadOnlyList<CopperPlate> Plates =>
        field ??= [.. model.Islands.Select(island => new CopperPlate(island, AdequacyModel.Sized(island.Sources, value), first, count))];

    /// <summary>Whether every step is served without storage, fuel on site or a slow generator.</summary>
    public bool IsAmple => dispatches is [];

    /// <summary>No less than the subproblem sheds, also with whole generator sets.</summary>
    public double MostShed(int start, int steps, InitialState initial) =>
        dispatches?.Sum(dispatch => dispatch.ShedKwh(start, steps, initial)) ?? double.PositiveInfinity;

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
        PowerDeficits(start, steps).Concat(EnergyDeficits(start, steps, initial)).Any(deficit => deficit.Kwh > kwh);
}

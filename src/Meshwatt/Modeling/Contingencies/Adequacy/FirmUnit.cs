namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>A source within its kVA rating. A store's leak at its fullest is a load, which it charges to make up.</summary>
internal sealed class FirmUnit
{
    private readonly double kw;
    private readonly double ratedKw;
    private readonly double kva;

    public FirmUnit(SizedSource sized, int place, bool hasGrid)
    {
        var (source, technology) = (sized.Source, sized.Source.Asset.Technology);
        (Source, Place, kw, FormsGrid) = (source, place, sized.Kw, technology.FormsGrid);
        var kvaPerKw = source.KvaPerKw(hasGrid);
        ratedKw = kw * Math.Min(kvaPerKw ?? double.PositiveInfinity, technology.PeakKwPerKw);
        kva = kvaPerKw * kw ?? 0;
        Kvar = KvarBeside(ratedKw);
        var workingKwh = source.Asset.Fitness * sized.Kwh;
        FormingKw =
            !FormsGrid ? 0
            : source.Store is { KwPerKwh: null } ? Math.Min(kw, workingKwh)
            : kw;
        if (source.Store is not { } store)
        {
            return;
        }

        LeakKw = workingKwh > 0 ? -Math.Log(1 - store.SelfDischarge) * store.MaxSoc * workingKwh / store.ChargeEfficiency : 0;
        var leftKw = (kw * technology.Available.Min) - (LeakKw / source.ChargePerKw);
        var chargeKw = store.ChargesFromRenewables ? -LeakKw : Math.Min(source.ChargePerKw * leftKw, ratedKw - LeakKw);
        Store = new(sized, Math.Min(leftKw, ratedKw), chargeKw);
    }

    public Source Source { get; }

    public int Place { get; }

    public bool FormsGrid { get; }

    /// <summary>Its size as followers count on it.</summary>
    public double FormingKw { get; }

    /// <summary>What it can give beside its full active power.</summary>
    public double Kvar { get; }

    public double LeakKw { get; }

    public FirmStore? Store { get; }

    public bool MakesUpLeak => Store is null or { ChargeKw: >= 0 };

    /// <summary>What it can give beside some active power, either way.</summary>
    public double KvarBeside(double activeKw) => Math.Sqrt(Math.Max(0, (kva * kva) - (activeKw * activeKw)));

    public double Kw(int step) => Store?.Kw ?? Math.Min(kw * Source.PerKw(step), ratedKw);
}

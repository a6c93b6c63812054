using System.Collections.Immutable;

namespace Meshwatt.Domain;

// What a type says of itself. Everything outside the audit asks these, and never tests a technology's type.
public abstract partial record Technology
{
    /// <summary>The carriers that it gives and takes. The first is the output in which its kW are measured.</summary>
    internal abstract ImmutableArray<Port> Ports { get; }

    /// <summary>The ways in which it makes one carrier from another on demand.</summary>
    internal virtual IReadOnlyList<OperatingMode> Modes => [];

    /// <summary>Null where it keeps no energy from one step to the next.</summary>
    public virtual Store? Store => null;

    /// <summary>Null where it burns no fuel.</summary>
    public virtual Burner? Burner => null;

    /// <summary>Null unless all that it puts out comes from sun or wind.</summary>
    internal virtual RenewableResource? Resource => null;

    /// <summary>Null where its units are not switched on and off.</summary>
    internal virtual UnitRules? Rules => null;

    /// <summary>The kVA per kW that it states. Without it, it runs at unity power factor except where it forms an island.</summary>
    internal virtual double? RatedKvaPerKw => null;

    /// <summary>Whether it can hold the voltage and frequency of an island.</summary>
    internal virtual bool FormsGrid => false;

    /// <summary>The most that it gives for each kW of its size.</summary>
    internal virtual double PeakKwPerKw => Resource?.Yield.Max ?? 1;

    /// <summary>Whether it needs a roof, so that a node with <c>roof_m2</c> must know its <see cref="RoofDensity"/>.</summary>
    public virtual bool TakesRoof => false;

    /// <summary>The kW of size that a m² of roof holds; null for equipment that takes no roof.</summary>
    internal virtual double? RoofDensity => null;

    /// <summary>Whether a node's <c>noise</c> limits it, so that such a node must know its <see cref="SoundPower"/>.</summary>
    internal virtual bool MakesNoise => false;

    /// <summary>The sound power of one unit in dB(A); null where it is not known.</summary>
    internal virtual double? SoundPower => null;

    /// <summary>The keys that could leave a case without a feasible plan, each with the same equipment without that key.</summary>
    internal virtual IEnumerable<(string Key, Technology Relaxed)> Relaxations => [];

    /// <summary>Its size in kW.</summary>
    public SizeDimension Power => new("kW", CostPerKw, RebatePerKw, OmPerKwYear, UnitKw, MinKw);

    /// <summary>Its size in kWh; null where it stores nothing.</summary>
    public SizeDimension? Energy => Store?.Size;

    /// <summary>The size by which it is named: kWh for a store, else kW.</summary>
    internal SizeDimension MainSize => Energy ?? Power;

    /// <summary>
    /// The sizes that are chosen independently, the main one first. Where kW follow from kWh, each kWh bears their price.
    /// </summary>
    internal IReadOnlyList<SizeDimension> FreeSizes =>
        Store switch
        {
            null => [Power],
            { KwPerKwh: { } rate } store => [store.Size.Bearing(Power, rate)],
            var store => [store.Size, Power],
        };

    /// <summary>The carrier in which its kW are measured.</summary>
    public string Product => Ports[0].Carrier;

    /// <summary>Whether it can feed the electric network.</summary>
    public bool GivesElectricity => Ports.Any(port => port.IsOutput && port.Carrier == Carrier.Electricity);

    /// <summary>Whether all that it puts out comes from sun or wind.</summary>
    public bool IsRenewable => Resource is not null;

    /// <summary>Whether it is PV or wind.</summary>
    internal bool GivesRenewableElectricity => IsRenewable && GivesElectricity;

    /// <summary>Whether it makes electricity from the sun.</summary>
    internal bool GivesSolarElectricity => Resource?.Kind == ResourceKind.Sun && GivesElectricity;

    /// <summary>Whether it gives electricity that is neither renewable nor electricity that it stored.</summary>
    internal bool GivesOtherElectricity => GivesElectricity && !IsRenewable && Store is not { HoldsElectricity: true };

    /// <summary>Whether it makes electricity on demand, for as long as it is fed.</summary>
    public bool IsDispatchableGenerator => GivesElectricity && !IsRenewable && Store is null;

    /// <summary>Whether its electricity depends on the equipment of another carrier, which an outage must therefore run too.</summary>
    internal bool PowerNeedsOtherCarrier => GivesElectricity && Ports.Any(port => !port.IsOutput && port.Carrier != Carrier.Electricity);

    /// <summary>Whether it may run only while the grid is out.</summary>
    internal bool IsForEmergencies => Rules is { EmergencyOnly: true };

    /// <summary>Whether it matters which units run, so that the optimiser decides it.</summary>
    internal virtual bool IsCommitted(Site site) => false;

    /// <summary>Whether the baseline may buy it, when the site cannot meet its loads as it is.</summary>
    internal virtual bool IsConventional(Site site) => false;

    /// <summary>The carrier made at the COP under <paramref name="key"/>, where that COP follows the outdoor air; else null.</summary>
    internal virtual string? AirSourceOutput(string key) => null;

    /// <summary>
    /// The technology with what the reader works out for it, such as a yield, and that in words where the user should know.
    /// </summary>
    internal virtual (Technology Technology, Assumption? Assumed) Completed(string name, Site site) => (this, null);

    /// <summary>The same equipment with other prices or limits on each of its sizes.</summary>
    internal virtual Technology WithSizes(Func<SizeDimension, SizeDimension> change)
    {
        var power = change(Power);
        return this with
        {
            CostPerKw = power.Cost,
            RebatePerKw = power.Rebate,
            OmPerKwYear = power.Upkeep,
            UnitKw = power.Unit,
            MinKw = power.Minimum,
        };
    }

    /// <summary>The same equipment without one of its <see cref="Relaxations"/>; itself where it has none under that key.</summary>
    internal Technology Without(string key) => Relaxations.FirstOrDefault(each => each.Key == key).Relaxed ?? this;

    /// <summary>The ports that supply a carrier. Drawing heat from a cooling loop supplies cooling.</summary>
    internal IEnumerable<Port> Outputs(Site site) =>
        Ports.Where(port => port.IsOutput || (port.Kind == PortKind.HeatSource && site.CarrierOf(port.Carrier).RemovesHeat));

    /// <summary>What one more kWh of output costs, given the price of its fuel or input and the output per kWh of that.</summary>
    public double MarginalCost(double inputPrice, double efficiency) => OmPerKwh + (inputPrice / efficiency);
}

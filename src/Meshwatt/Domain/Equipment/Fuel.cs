namespace Meshwatt.Domain;

/// <summary>A fuel, with its price and its emissions.</summary>
public sealed record Fuel : IChecked
{
    /// <summary>100,000 International Table Btu of 1,055.05585262 J.</summary>
    private const double KwhPerTherm = 105.505585262 / 3.6;

    internal Fuel() { }

    /// <summary>Per kWh once the case is read, whatever its <see cref="Unit"/>.</summary>
    [Key("The price of one `unit` of fuel, on the same heating value as the efficiencies. A list of 12 gives one for each month.")]
    public Series Price { get; internal init; } = 0;

    [Key("What `price` is for. A volume or a mass needs `kwh_per_unit`.")]
    public FuelUnit Unit { get; internal init; }

    [Key("The heating value of one `unit` that is a volume or a mass, in kWh.", Allow = Allowed.Positive)]
    public double? KwhPerUnit { get; internal init; }

    [Key("A charge for each month, paid if the site has any equipment that burns this fuel.", Allow = Allowed.NotNegative)]
    public double FixedPerMonth { get; internal init; }

    [Key("CO₂ per kWh of fuel, in kg.", Allow = Allowed.NotNegative, Name = "co2_kg_per_kwh")]
    public double Co2KgPerKwh { get; internal init; }

    [Key("SO₂ per kWh of fuel, in kg.", Allow = Allowed.NotNegative, Name = "so2_kg_per_kwh")]
    public double So2KgPerKwh { get; internal init; }

    [Key("NOx per kWh of fuel, in kg, for equipment that states none.", Allow = Allowed.NotNegative)]
    public double NoxKgPerKwh { get; internal init; }

    [Key(
        "The fuel that is kept on site for an outage, in kWh. Where it is given, an outage can burn no more.",
        Allow = Allowed.NotNegative
    )]
    public double? OnSiteKwh { get; internal init; }

    [Key("Whether deliveries go on while the grid is out. If not, an outage has only `on_site_kwh`.")]
    public bool AvailableInOutage { get; internal init; } = true;

    /// <summary>The kWh in one <see cref="Unit"/>.</summary>
    public double Content => KwhOfEnergyUnit ?? KwhPerUnit ?? 1;

    public string UnitName =>
        Unit switch
        {
            FuelUnit.Kwh => "kWh",
            FuelUnit.Mwh => "MWh",
            FuelUnit.Gj => "GJ",
            FuelUnit.Mmbtu => "MMBtu",
            _ => Unit.ToString().ToLowerInvariant(),
        };

    private double? KwhOfEnergyUnit =>
        Unit switch
        {
            FuelUnit.Kwh => 1,
            FuelUnit.Mwh => 1000,
            FuelUnit.Gj => 1000 / 3.6,
            FuelUnit.Therm => KwhPerTherm,
            FuelUnit.Mmbtu => 10 * KwhPerTherm,
            _ => null,
        };

    /// <summary>The fuel as it was written, with its price turned into one per kWh.</summary>
    internal Fuel PricedPerKwh(int steps)
    {
        if (Content == 1)
        {
            return this;
        }

        var perKwh = Enumerable.Range(0, Price.IsConstant ? 1 : steps).Select(step => Price[step] / Content);
        return this with { Price = new([.. perKwh]) { IsSynthetic = Price.IsSynthetic } };
    }

    void IChecked.Check(Site site, IFindings findings)
    {
        var (least, most, examples) = Unit switch
        {
            FuelUnit.M3 => (2.5, 30, "natural gas holds about 10.5 and biogas 6"),
            FuelUnit.Ccf => (7, 85, "natural gas holds about 30"),
            FuelUnit.Litre => (4, 13, "diesel holds about 10 and propane 7"),
            FuelUnit.Gallon => (15, 55, "a US gallon of diesel holds about 40 and of propane 27"),
            _ => (1.5, 40, "wood pellets hold about 5, propane 14 and hydrogen 39"),
        };
        if (KwhOfEnergyUnit is not null && KwhPerUnit is not null)
        {
            findings.Error(
                "kwh_per_unit",
                $"kwh_per_unit is for a volume or a mass, but the unit is {UnitName}; "
                    + "remove it, or set unit to m3, ccf, litre, gallon or kg"
            );
        }
        else if (KwhOfEnergyUnit is null && KwhPerUnit is null)
        {
            findings.Error("unit", $"a price per {UnitName} needs the fuel's heating value; add kwh_per_unit from the bill ({examples})");
        }
        else if (KwhPerUnit < least || KwhPerUnit > most)
        {
            findings.Warning(
                "kwh_per_unit",
                Invariant($"kwh_per_unit is {KwhPerUnit} for one {UnitName}, but {examples}; if it is in MJ, divide it by 3.6")
            );
        }
    }
}

/// <summary>What a fuel is bought in.</summary>
public enum FuelUnit
{
    Kwh,
    Mwh,
    Gj,
    Therm,
    Mmbtu,
    M3,
    Ccf,
    Litre,
    Gallon,
    Kg,
}

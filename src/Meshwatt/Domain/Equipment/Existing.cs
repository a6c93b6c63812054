namespace Meshwatt.Domain;

/// <summary>
/// Installed equipment. The reader turns a bare size or <c>units</c> into <see cref="Kw"/>, or <see cref="Kwh"/> for storage,
/// so that one is always set; storage whose power is sized separately has both.
/// </summary>
public sealed record Existing
{
    internal Existing() { }

    [Key("The output in kW; for storage without a `c_rate`, its power.", Allow = Allowed.NotNegative)]
    public double? Kw { get; internal init; }

    [Key("The capacity of storage in kWh.", Allow = Allowed.NotNegative)]
    public double? Kwh { get; internal init; }

    [Key("The number of units, in place of a size.", Allow = Allowed.NotNegative)]
    public int? Units { get; internal init; }

    [Key("The share of storage that is full at the start; by default the same as at the end.", Allow = Allowed.Share)]
    public double? InitialSoc { get; internal init; }

    [Key(
        "The share of storage that is full at the end; by default the same as at the start. "
            + "Storage bought beside it ends at `initial_soc`.",
        Allow = Allowed.Share
    )]
    public double? FinalSoc { get; internal init; }

    [Key("Whether all its units are running before the first step, and have run for their minimum time.")]
    public bool InitiallyOn { get; internal init; }

    [Key("With `initially_on`, the output from which `ramp_per_hour` starts; by default any.", Allow = Allowed.NotNegative)]
    public double? InitialKw { get; internal init; }

    [Key(
        "The hours that its units together have run this year, which `dispatch` counts against `max_hours_per_year`.",
        Allow = Allowed.NotNegative
    )]
    public double HoursRun { get; internal init; }

    [Key(
        "The years until it wears out. It is then bought again at its technology's price, unless the site does better without it. "
            + "Needs `finance.years`.",
        Allow = Allowed.NotNegative
    )]
    public double? RemainingYears { get; internal init; }

    /// <summary>A size that was written without a key. It is null once the case is read.</summary>
    internal double? BareSize { get; init; }

    /// <summary>The same equipment with its size in <see cref="Kw"/> or <see cref="Kwh"/>.</summary>
    public Existing SizedAs(Technology technology)
    {
        if (technology.Store is not { } store)
        {
            return this with { BareSize = null, Kw = Kw ?? BareSize ?? Units * technology.UnitKw };
        }

        var kw = Kw ?? Units * technology.UnitKw;
        var kwh = Kwh ?? BareSize ?? Units * store.Size.Unit ?? kw / store.KwPerKwh;
        var separateKw = kw ?? (kwh == 0 ? 0 : null);
        return this with { BareSize = null, Kwh = kwh, Kw = store.KwPerKwh is null ? separateKw : null };
    }

    /// <summary>Checks the keys as they were written, and reports from the node.</summary>
    internal void Check(string name, Technology technology, IFindings findings)
    {
        void Error(string key, string message) => findings.Error($"existing.{name}.{key}", message);
        var store = technology.Store;
        foreach (var (key, value) in new[] { ("kwh", Kwh), ("initial_soc", InitialSoc), ("final_soc", FinalSoc) })
        {
            if (store is null && value is not null)
            {
                var remedy = key == "kwh" ? "give its size as kw" : "remove the key";
                Error(key, $"{key} is for storage, which '{name}' is not; {remedy}");
            }
        }

        var sized = SizedAs(technology);
        if (Units is not null && (technology.UnitKw ?? store?.Size.Unit) is null)
        {
            var unitKey = store is null ? "unit_kw" : "unit_kwh";
            Error("units", $"units need the size of one; add {unitKey} to '{name}', or give the size here");
        }
        else if (Differ(Kw, Units * technology.UnitKw) || Differ(Kwh, Units * store?.Size.Unit))
        {
            Error("units", $"{Units} units of '{name}' are not the size that is given beside them; keep one of the two");
        }
        else if (store is null)
        {
            if ((sized.Kw ?? Kwh) is null)
            {
                Error("kw", $"the existing '{name}' has no size; add kw or units");
            }
        }
        else if (sized.Kwh is null)
        {
            var alternative = Kw is null ? "" : ", or give the technology a c_rate";
            Error("kwh", $"the existing '{name}' has no capacity; add kwh{alternative}");
        }
        else if (store is { KwPerKwh: null, ChargeRate: null } && sized.Kw is null)
        {
            Error(
                "kw",
                Invariant($"'{name}' has no c_rate or discharge_rate, so its power is not known; ")
                    + Invariant($"write {{kwh: {sized.Kwh}, kw: ...}} here, or give the technology a c_rate")
            );
        }
        else if (Differ(Kw, sized.Kwh * store.KwPerKwh))
        {
            Error(
                "kw",
                Invariant($"kw is {Kw}, but the rate of '{name}' gives {sized.Kwh * store.KwPerKwh:G6} kW for {sized.Kwh:G6} kWh; ")
                    + "remove kw, or the technology's rate"
            );
        }
    }

    /// <summary>Allows for a rate that was rounded, such as 0.333.</summary>
    private static bool Differ(double? given, double? implied) =>
        given is { } a && implied is { } b && Math.Abs(a - b) > 0.002 * Math.Max(a, b);
}

namespace Meshwatt.Networks.Files;

/// <summary>The properties of the OpenDSS classes that are read, in the order that gives meaning to values without a name and to abbreviations.</summary>
internal static class DssProperties
{
    private const string Delivery = " normamps emergamps faultrate pctperm repair basefreq enabled like";
    private const string Conversion = " spectrum basefreq enabled like";
    private const string Windings = " kv kva tap %r rneut xneut";
    private const string Ratings = " kvs kvas taps xhl xht xlt xscarray thermal n m flrise hsrise %loadloss %noloadloss normhkva emerghkva";

    private static readonly Dictionary<string, string[]> Known = new Dictionary<string, string>
    {
        ["vsource"] = "bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2 z1 z0 z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal" + Conversion,
        ["linecode"] = "nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair kron rg xg rho neutral b1 b0 seasons ratings linetype like",
        ["line"] = "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype" + Delivery,
        ["wiredata"] = "rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons ratings capradius like",
        ["linespacing"] = "nconds nphases x h units like",
        ["linegeometry"] = "nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables seasons ratings linetype like",
        ["transformer"] = "phases windings wdg bus conn" + Windings + " buses conns" + Ratings
            + " sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank xfmrcode xrconst x12 x13 x23 leadlag wdgcurrents core rdcohms seasons ratings" + Delivery,
        ["xfmrcode"] = "phases windings wdg conn" + Windings + " conns" + Ratings + " maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23 rdcohms seasons ratings like",
        ["regcontrol"] = "transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay debugtrace maxtapchange inversetime tapwinding vlimit ptphase"
            + " revthreshold revdelay revneutral eventlog remoteptratio tapnum reset ldc_z rev_z cogen basefreq enabled like",
        ["load"] = "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu vminnorm vminemerg xfkva allocationfactor kva %mean %stddev"
            + " cvrwatts cvrvars kwh kwhdays cfactor cvrcurve numcust zipv %seriesrl relweight vlowpu puxharm xrharm" + Conversion,
        ["capacitor"] = "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states" + Delivery,
        ["reactor"] = "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh" + Delivery,
        ["generator"] = "phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn status class vpu maxkvar minkvar pvfactor forceon kva mva xd xdp xdpp h d"
            + " balanced xrdp" + Conversion,
        ["pvsystem"] = "phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve %r %x model vminpu vmaxpu balanced limitcurrent yearly daily duty"
            + " tyearly tdaily tduty class varfollowinverter wattpriority pfpriority kvarmax kvarmaxabs" + Conversion,
    }.ToDictionary(entry => entry.Key, entry => entry.Value.Split(' '));

    public static bool IsRead(string kind) => Known.ContainsKey(kind);

    /// <summary>The property that a name or its start means, or for no name the one after <paramref name="previous"/>; null where there is none.</summary>
    public static string? Resolve(string kind, string name, string? previous) => Known[kind] is var names && name.Length == 0
        ? names.ElementAtOrDefault(Array.IndexOf(names, previous) + 1)
        : names.Contains(name) ? name : Array.Find(names, known => known.StartsWith(name, StringComparison.Ordinal));
}

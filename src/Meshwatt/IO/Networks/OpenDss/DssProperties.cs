namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// OpenDSS's commands, options and properties, in the order that gives meaning to abbreviations and to values without a name.
/// </summary>
internal static class DssProperties
{
    private const string Element = " basefreq enabled like";
    private const string Delivery = " normamps emergamps faultrate pctperm repair" + Element;
    private const string Conversion = " spectrum" + Element;
    private const string Inverter = " kvdc kp pitol safevoltage safemode dynamiceq dynout controlmode amplimit amplimitgain" + Conversion;
    private const string Windings = " kv kva tap %r rneut xneut";
    private const string Heating = " xscarray thermal n m flrise hsrise %loadloss %noloadloss normhkva emerghkva";
    private const string Taps = " sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank";
    private const string Wire = "rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons ratings capradius like";
    private const string Cable = " epsr inslayer diains diacable " + Wire;

    private static readonly string[] Commands = (
        "new edit more m select save show solve enable disable plot reset compile set dump open close redirect help"
        + " quit ? next panel sample clear about calcvoltagebases setkvbase buildy get init export fileedit voltages"
        + " currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses allocateloads formedit totals"
        + " capacity classes puvoltages buscoords makebuslist makeposseq reduce interpolate summary distribute cd"
        + " visualize closedi estimate reconductor addbusmarker uuids setloadandgenkv rephase setbusxy latlongcoords"
        + " batchedit variable reprocessbuses clearbusmarkers relcalc var cleanup remove totalpowers giscoords clearall"
    ).Split(' ');

    private static readonly string[] Options = (
        "type element hour sec year frequency stepsize mode random number time class object circuit editor tolerance"
        + " maxiterations h loadmodel loadmult normvminpu normvmaxpu emergvminpu emergvmaxpu %mean %stddev ldcurve"
        + " %growth genkw genpf capkvar addtype allowduplicates voltagebases algorithm controlmode tracecontrol genmult"
        + " defaultdaily defaultyearly allocationfactors cktmodel pricesignal terminal basefrequency harmonics"
        + " maxcontroliter bus datapath demandinterval %normal casename cfactors defaultbasefrequency loadshapeclass"
        + " earthmodel seasonrating longlinecorrection"
    ).Split(' ');

    private static readonly Dictionary<string, string[]> Known = new Dictionary<string, string>
    {
        ["vsource"] =
            "bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2"
            + " z1 z0 z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal"
            + Conversion,
        ["linecode"] =
            "nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair"
            + " kron rg xg rho neutral b1 b0 seasons ratings linetype like",
        ["line"] =
            "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units"
            + " spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype"
            + Delivery,
        ["wiredata"] = Wire,
        ["cndata"] = "k diastrand gmrstrand rstrand" + Cable,
        ["tsdata"] = "diashield tapelayer tapelap" + Cable,
        ["linespacing"] = "nconds nphases x h units like",
        ["linegeometry"] =
            "nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables"
            + " seasons ratings linetype like",
        ["transformer"] =
            "phases windings wdg bus conn"
            + Windings
            + " buses conns kvs kvas taps xhl xht xlt"
            + Heating
            + Taps
            + " xfmrcode xrconst x12 x13 x23 leadlag wdgcurrents core rdcohms seasons ratings"
            + Delivery,
        ["autotrans"] =
            "phases windings wdg bus conn kv kva tap %r rdcohms core buses conns kvs kvas taps xhx xht xxt"
            + Heating
            + Taps
            + " xrconst leadlag wdgcurrents"
            + Delivery,
        ["xfmrcode"] =
            "phases windings wdg conn"
            + Windings
            + " conns kvs kvas taps xhl xht xlt"
            + Heating
            + " maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23 rdcohms seasons ratings like",
        ["regcontrol"] =
            "transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay"
            + " debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog"
            + " remoteptratio tapnum reset ldc_z rev_z cogen"
            + Element,
        ["capcontrol"] =
            "element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride vmax vmin delayoff"
            + " deadtime ctphase ptphase vbus eventlog usermodel userdata pctminkvar reset controlsignal"
            + Element,
        ["swtcontrol"] = "switchedobj switchedterm action lock delay normal state reset" + Element,
        ["load"] =
            "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu"
            + " vminnorm vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor cvrcurve"
            + " numcust zipv %seriesrl relweight vlowpu puxharm xrharm"
            + Conversion,
        ["loadshape"] =
            "npts interval mult hour mean stddev csvfile sngfile dblfile action qmult useactual pmax qmax sinterval"
            + " minterval pbase qbase pmult pqcsvfile memorymapping interpolation like",
        ["xycurve"] = "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale like",
        ["capacitor"] = "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states" + Delivery,
        ["reactor"] = "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh" + Delivery,
        ["generator"] =
            "phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn status class vpu"
            + " maxkvar minkvar pvfactor forceon kva mva xd xdp xdpp h d usermodel userdata shaftmodel shaftdata dutystart"
            + " debugtrace balanced xrdp usefuel fuelkwh %fuel %reserve refuel dynamiceq dynout"
            + Conversion,
        ["pvsystem"] =
            "phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve %r %x"
            + " model vminpu vmaxpu balanced limitcurrent yearly daily duty tyearly tdaily tduty class usermodel userdata"
            + " debugtrace varfollowinverter dutystart wattpriority pfpriority %pminnovars %pminkvarmax kvarmax kvarmaxabs"
            + Inverter,
        ["storage"] =
            "phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs wattpriority"
            + " pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge"
            + " %charge %effcharge %effdischarge %idlingkw %idlingkvar %r %x model vminpu vmaxpu balanced limitcurrent"
            + " yearly daily duty dispmode dischargetrigger chargetrigger timechargetrig class dynadll dynadata usermodel"
            + " userdata debugtrace"
            + Inverter,
    }.ToDictionary(entry => entry.Key, entry => entry.Value.Split(' '));

    public static bool IsRead(string kind) => Known.ContainsKey(kind);

    /// <summary>Whether the class is of elements that are connected, and not of data that they share.</summary>
    public static bool IsInCircuit(string kind) => Known.GetValueOrDefault(kind)?.Contains("enabled") ?? false;

    public static string Command(string written) => Expand(Commands, written) ?? written;

    public static string Option(string written) => Expand(Options, written) ?? written;

    /// <summary>
    /// The property that a name or its start means, or for no name the one after <paramref name="previous"/>; null for none.
    /// </summary>
    public static string? Resolve(string kind, string name, string? previous) =>
        Known[kind] is var names && name.Length == 0
            ? names.ElementAtOrDefault(Array.IndexOf(names, previous) + 1)
            : Expand(names, name) ?? Expand(names, name.Replace("pct", "%", StringComparison.Ordinal));

    private static string? Expand(string[] names, string start) =>
        start.Length == 0 || names.Contains(start) ? start : Array.Find(names, name => name.StartsWith(start, StringComparison.Ordinal));
}

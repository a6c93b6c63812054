namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>Names what a script states that changes OpenDSS's flow or ratings, and has no part in the balanced equivalent.</summary>
internal static class DssOmissions
{
    /// <summary>A transformer's shunt against floating is in millionths of its rating, and below this too small to show.</summary>
    private const double NegligiblePpm = 1000;

    /// <summary>Classes that measure or hold data, and take no part in a power flow at nominal load.</summary>
    private static readonly string[] Passive =
    [
        "energymeter",
        "monitor",
        "sensor",
        "growthshape",
        "tshape",
        "priceshape",
        "spectrum",
        "tcc_curve",
    ];

    public static void Name(DssScript script, ImportedNetwork network)
    {
        foreach (var element in script.Elements.Where(element => element.IsOn && !Passive.Contains(element.Class)))
        {
            foreach (var note in DssProperties.IsRead(element.Class) ? OfProperties(element, script) : [OfClass(element.Class)])
            {
                network.Note(note, element.Label);
            }
        }

        foreach (var option in Options(script))
        {
            network.Note("These options are not followed: the circuit is read as a snapshot, phase by phase", option);
        }
    }

    private static string OfClass(string kind) =>
        kind.Contains("control", StringComparison.Ordinal) || kind is "fuse" or "relay" or "recloser"
            ? "These controls and protective devices are not run"
            : "These elements are not handled, and are left out";

    private static IEnumerable<string> OfProperties(DssElement element, DssScript script)
    {
        var notes = element.Class switch
        {
            "regcontrol" or "capcontrol" when script.RunsControls => OfControl(element),
            "swtcontrol" => OfSwitch(element, script),
            "load" or "generator" or "pvsystem" or "storage" => OfPower(element),
            "line" or "transformer" or "autotrans" or "capacitor" or "reactor" => OfBranch(element, script.Hertz),
            _ => [],
        };
        return element["yearly", "daily", "duty"] is null
            ? notes
            : notes.Prepend("Load shapes are not followed, so these stay at their nominal power; network.load_shape gives the loads one");
    }

    private static IEnumerable<string> OfControl(DssElement control)
    {
        if (control["delay", "tapdelay", "delayoff", "deadtime"] is not null || control.IsYes("inversetime"))
        {
            yield return "Taps act from the source outward and then capacitors, whatever delay, tapdelay, delayoff, deadtime"
                + " and inversetime say, so these may rest elsewhere in their bands";
        }

        if (control.Number("maxtapchange", 0) > 1)
        {
            yield return "Taps stop as soon as the voltage is in its band, where a maxtapchange above 1 may take them further into it";
        }

        if (control["ptphase", "ctphase"] is not null)
        {
            yield return "Controls sense the balanced flow, whatever ptphase and ctphase say";
        }

        if (control["type"]?.Word is ['p', ..] && control.Number("pctminkvar", 50) > 0)
        {
            yield return "Capacitors that follow the power factor switch on at any load, whatever pctminkvar says (by default 50)";
        }
    }

    private static IEnumerable<string> OfSwitch(DssElement control, DssScript script)
    {
        if (control["action", "state"]?.Word is ['c', ..] && control["switchedobj"] is { } name && !script.Find(name).IsOn)
        {
            yield return "These switches are stated to be closed, but their elements were opened or disabled, and stay so";
        }
    }

    private static IEnumerable<string> OfPower(DssElement element)
    {
        if (element["vminpu", "vmaxpu", "vlowpu"] is not null || element.IsYes("limitcurrent"))
        {
            yield return "These keep their power at any voltage, whatever vminpu, vmaxpu, vlowpu and limitcurrent say";
        }

        if (element.Class == "generator" && element.Number("model", 1) == 3)
        {
            yield return "Generators of model 3 hold their voltage with any kvar, whatever maxkvar and minkvar say";
        }

        if (element["controlmode"]?.Word is "gfm")
        {
            yield return "Inverters follow the grid, whatever controlmode says";
        }

        if (element.Number("chargetrigger", 0) != 0 || element.Number("dischargetrigger", 0) != 0 || IsFollowingStorage(element))
        {
            yield return "Storage keeps its stated state, whatever dispmode, chargetrigger and dischargetrigger say";
        }
    }

    private static bool IsFollowingStorage(DssElement element) => element.Class == "storage" && element["dispmode"]?.Word is ['f', ..];

    private static IEnumerable<string> OfBranch(DssElement element, double hertz)
    {
        if ((element.Class != "line" && element.Number("basefreq", hertz) != hertz) || element["rcurve", "lcurve"] is not null)
        {
            yield return "These have their stated values at the circuit's frequency, whatever basefreq, rcurve and lcurve say";
        }

        if (element.Class is "transformer" or "autotrans" && element["normhkva", "emerghkva", "normamps", "emergamps"] is not null)
        {
            yield return "Transformers are rated at their kva, whatever normhkva, emerghkva, normamps and emergamps say";
        }

        if (element.Values.Exists(value => value is { Property: "rneut", Number: > 0 } or { Property: "xneut", Number: not 0 }))
        {
            yield return "Neutrals that are earthed through an impedance are taken as solidly earthed";
        }

        if (Math.Abs(element.Number("ppm_antifloat", 0)) > NegligiblePpm)
        {
            yield return "The shunts that ppm_antifloat adds to transformers are left out";
        }
    }

    private static IEnumerable<string> Options(DssScript script)
    {
        (string Name, Func<DssValue, bool> Matters)[] options =
        [
            ("loadmodel", value => value.Word is ['a', ..]),
            ("cktmodel", value => value.Word is ['p', ..]),
            ("longlinecorrection", value => value.IsYes),
            ("seasonrating", value => value.IsYes),
            ("frequency", value => value.Number != script.Hertz),
            ("mode", value => value.Word is not ['s', ..]),
        ];
        foreach (var (name, matters) in options)
        {
            if (script.Option(name) is { } value && matters(value))
            {
                yield return $"{name}={value.Word}";
            }
        }
    }
}

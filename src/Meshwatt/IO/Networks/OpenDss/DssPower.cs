using System.Numerics;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// The kW + j·kvar of OpenDSS's loads and generating elements in a snapshot, which depends on the order of their properties.
/// </summary>
internal sealed class DssPower(DssScript script, ImportedNetwork network)
{
    private readonly DssCurves curves = new(script);

    public Complex Load(DssElement load)
    {
        Dictionary<string, double> stated = new()
        {
            ["xfkva"] = 0,
            ["allocationfactor"] = 0.5,
            ["kwh"] = 0,
            ["kwhdays"] = 30,
            ["cfactor"] = 4,
        };
        var (kw, kvar, kva, pf, hasPf) = (10.0, 0.0, 0.0, 0.88, false);

        // The property that, with the power factor or for kvar with the kW, says what it takes.
        var (rule, hasKvar) = ("kw", false);
        foreach (var value in load.Values)
        {
            switch (value.Property)
            {
                case "kw":
                    (kw, rule) = (value.Number, "kw");
                    break;
                case "kvar":
                    (kvar, rule, hasPf, hasKvar) = (value.Number, "kvar", false, true);
                    break;
                case "kva":
                    (kva, rule) = (value.Number, "kva");
                    break;
                case "pf":
                    (pf, hasPf) = (value.PowerFactor, true);
                    break;
                case "xfkva" or "allocationfactor":
                    (stated[value.Property], rule) = (value.Number, "kw");
                    kw = stated["xfkva"] > 0 ? stated["xfkva"] * stated["allocationfactor"] * Math.Abs(pf) : kw;
                    break;
                case "kwh" or "kwhdays" or "cfactor":
                    (stated[value.Property], rule) = (value.Number, "kw");
                    kw = stated["kwh"] / (24 * stated["kwhdays"]) * stated["cfactor"];
                    break;
                case "yearly" or "daily" or "duty" when curves.ActualPeak(value) is { } peak:
                    (kw, kvar, rule) = (peak.Real, peak.Imaginary, hasPf ? "kw" : "kvar");
                    break;
            }

            if (value.EndsEdit)
            {
                kw = rule == "kva" ? kva * Math.Abs(pf) : kw;
                if (hasKvar && rule != "kvar" && Math.Abs(KvarAt(kw, pf, kvar) - kvar) > 1e-3 * Math.Abs(kw))
                {
                    network.Note(
                        "A kW or kVA that follows kvar in one command undoes that kvar, as in OpenDSS; write kvar last",
                        load.Label
                    );
                }

                hasKvar = false;
                (kvar, pf) = rule == "kvar" ? (kvar, FactorOf(kw, kvar) ?? pf) : (KvarAt(kw, pf, kvar), pf);
            }
        }

        var multiplier = load["status"]?.Word is ['f' or 'e', ..] ? 1 : script.Option("loadmult")?.Number ?? 1;
        return new Complex(kw, kvar) * Growth(load) * multiplier;
    }

    public Complex Generator(DssElement generator)
    {
        var (kw, kvar, pf) = (1000.0, 60.0, 0.88);
        foreach (var value in generator.Values)
        {
            var peak = value.Property is "yearly" or "daily" or "duty" ? curves.ActualPeak(value) : null;
            if (value.Property is "kw" or "pf")
            {
                (kw, pf) = value.Property == "kw" ? (value.Number, pf) : (kw, value.PowerFactor);
                kvar = KvarAt(kw, pf, kvar);
            }
            else if (value.Property == "kvar" || peak is not null)
            {
                (kw, kvar) = (peak?.Real ?? kw, peak?.Imaginary ?? value.Number);
                pf = FactorOf(kw, kvar) ?? 1;
            }
        }

        if (generator["dispmode"]?.Word is ['l' or 'p', ..] && generator.Number("dispvalue", 0) > 0 && !generator.IsYes("forceon"))
        {
            network.Note("Generators run in every step, whatever dispmode and dispvalue say", generator.Label);
        }

        return new Complex(kw, kvar) * (generator["status"]?.Word is ['f', ..] ? 1 : script.Option("genmult")?.Number ?? 1);
    }

    public Complex Pv(DssElement pv)
    {
        var (pmpp, kva) = (pv.Number("pmpp", 500), pv["kva"]?.Positive ?? 500);
        var panel = pmpp * pv.Number("irradiance", 1) * curves.At(pv["p-tcurve"], pv.Number("temperature", 25));
        var isOff = panel < pv.Number("%cutout", 20) / 100 * kva;
        var kw = isOff ? 0 : Math.Min(panel * curves.At(pv["effcurve"], panel / kva), pmpp * pv.Number("%pmpp", 100) / 100);
        return isOff && pv.IsYes("varfollowinverter") ? 0 : Inverted(pv, kw, kva, pmpp);
    }

    /// <summary>What it gives; zero while it idles, or is too full or empty to do as it is told.</summary>
    public static Complex Storage(DssElement storage)
    {
        var (rated, kwh) = (storage.Number("kwrated", 25), storage.Number("kwhrated", 50));
        var stored = storage["%stored", "kwhstored", "kwhrated"] switch
        {
            { Property: "%stored" } percent => percent.Number / 100,
            { Property: "kwhstored" } energy => energy.Number / kwh,
            _ => 1,
        };
        var kw = storage["kw", "state"] switch
        {
            { Property: "kw" } given => given.Number,
            { Word: ['d', ..] } => rated * storage.Number("%discharge", 100) / 100,
            { Word: ['c', ..] } => -rated * storage.Number("%charge", 100) / 100,
            _ => 0,
        };
        var most = rated * storage.Number("%kwrated", 100) / 100;
        kw = (kw > 0 ? stored > storage.Number("%reserve", 20) / 100 : stored < 1) ? Math.CopySign(Math.Min(Math.Abs(kw), most), kw) : 0;
        return Inverted(storage, kw, storage.Number("kva", rated), rated);
    }

    private static double KvarAt(double kw, double pf, double otherwise = 0) =>
        pf == 0 ? otherwise : Math.Sign(pf) * kw * Math.Sqrt((1 / (pf * pf)) - 1);

    private static double? FactorOf(double kw, double kvar) =>
        double.Hypot(kw, kvar) is > 0 and var kva ? (kw * kvar < 0 ? -1 : 1) * Math.Abs(kw) / kva : null;

    /// <summary>An inverter keeps to its limits on kvar and kVA. Unless it is told otherwise, the kW give way.</summary>
    private static Complex Inverted(DssElement inverter, double kw, double kva, double ratedKw)
    {
        var wanted = inverter["kvar", "pf"] is { Property: "kvar" } given ? given.Number : KvarAt(kw, inverter["pf"]?.PowerFactor ?? 1);
        var (percent, keepsFactor) = (100 * Math.Abs(kw) / ratedKw, inverter.IsYes("pfpriority"));
        var limit = (wanted < 0 ? inverter["kvarmaxabs"] : null)?.Number ?? inverter.Number("kvarmax", kva);
        var (least, full) = (inverter.Number("%pminnovars", 0), inverter.Number("%pminkvarmax", 0));
        var ramp =
            percent < least ? 0
            : percent < full ? percent / full
            : 1;
        var kvar = Math.CopySign(Math.Min(Math.Abs(wanted), Math.Min(Math.Abs(limit) * ramp, kva)), wanted);
        var power = new Complex(keepsFactor && wanted != 0 && ramp == 1 ? kw * kvar / wanted : kw, kvar);
        double Rest(double used, double sign) => Math.CopySign(Math.Sqrt(Math.Max(0, (kva * kva) - (used * used))), sign);
        return power.Magnitude <= kva ? power
            : keepsFactor ? power * kva / power.Magnitude
            : inverter.IsYes("wattpriority") ? new(Math.CopySign(Math.Min(Math.Abs(kw), kva), kw), Rest(kw, kvar))
            : new(Rest(kvar, kw), kvar);
    }

    /// <summary>Loads grow from year 1 to the year that is set.</summary>
    private double Growth(DssElement load)
    {
        if (script.Option("year")?.Count(0, 3000) is not (> 0 and var year))
        {
            return 1;
        }

        if (load["growth"] is not null)
        {
            network.Note("Growth shapes are not read, so these loads do not grow", load.Label);
            return 1;
        }

        return Math.Pow(1 + ((script.Option("%growth")?.Number ?? 2.5) / 100), year - 1);
    }
}

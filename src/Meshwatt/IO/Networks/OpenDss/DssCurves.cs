using System.Numerics;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>What OpenDSS's load shapes and curves mean for a snapshot.</summary>
internal sealed class DssCurves(DssScript script)
{
    private readonly Dictionary<string, Complex?> peaks = [];

    /// <summary>
    /// The kW + j·kvar at the peak of a shape in actual values, which sets the power of its users; null for one of multipliers.
    /// </summary>
    public Complex? ActualPeak(DssValue name)
    {
        if (!peaks.TryGetValue(name.Word, out var peak))
        {
            var shape = script.Defined("loadshape", name);
            var last = shape?.Values.FindLast(value => value is { Property: "useactual" } or { Property: "action", Word: ['n', ..] });
            peaks[name.Word] = peak = last is { IsYes: true } ? Peak(shape!) : null;
        }

        return peak;
    }

    /// <summary>An <c>XYCurve</c>'s value, on the straight line through its nearest two points; 1 without a curve.</summary>
    public double At(DssValue? name, double x)
    {
        if (name is null)
        {
            return 1;
        }

        var curve = script.Named("xycurve", name);
        var all = curve["points", "xarray", "yarray", "csvfile", "sngfile", "dblfile"] switch
        {
            { Property: "points" } pairs => DssFiles.Numbers(pairs).Chunk(2).Select(pair => (X: pair[0], Y: pair[^1])),
            { Property: "csvfile" or "sngfile" or "dblfile" } file => DssFiles
                .Column(file, 0, width: 2)
                .Zip(DssFiles.Column(file, 1, width: 2)),
            _ => DssFiles.Numbers(curve.Required("xarray")).Zip(DssFiles.Numbers(curve.Required("yarray"))),
        };
        List<(double X, double Y)> points = [.. all.Take(Length(curve))];
        if (points.Count < 2)
        {
            return points.Count == 1 ? points[0].Y : throw curve.Mistake("has no points; add them");
        }

        var next = Math.Clamp(points.Count(point => point.X < x), 1, points.Count - 1);
        return double.Lerp(points[next - 1].Y, points[next].Y, (x - points[next - 1].X) / (points[next].X - points[next - 1].X));
    }

    private static int Length(DssElement list) => list["npts"]?.Count(0, int.MaxValue) ?? int.MaxValue;

    private static Complex Peak(DssElement shape)
    {
        // Without a fixed interval, a file's first column holds the hours.
        var first = shape["interval", "sinterval", "minterval"]?.Number == 0 ? 1 : 0;
        double[] Series(DssValue? stated, int column) =>
            stated switch
            {
                null => [],
                { Property: "mult" or "pmult" or "qmult" } => DssFiles.Numbers(stated),
                _ => DssFiles.Column(stated, first + column, width: first + 1),
            };
        var kw = Series(shape["mult", "pmult", "csvfile", "sngfile", "dblfile", "pqcsvfile"], 0).Take(Length(shape)).Index().ToList();
        var peak = kw.Count > 0 ? kw.MaxBy(each => Math.Abs(each.Item)) : throw shape.Mistake("has no values; add mult");
        return new(peak.Item, shape["qmax"]?.Number ?? Series(shape["qmult", "pqcsvfile"], 1).ElementAtOrDefault(peak.Index));
    }
}

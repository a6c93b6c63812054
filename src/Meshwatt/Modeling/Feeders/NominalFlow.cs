using System.Numerics;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// The lossless flow of a period's loads with no equipment running. It says where bounds should be tight, and never whether they hold.
/// </summary>
internal sealed class NominalFlow
{
    public NominalFlow(Period period, NetworkReduction reduction)
    {
        var (tree, design) = (reduction.Tree, period.Design);
        Draws = reduction.Draws(period);
        Received = [.. Draws.Select((draw, bus) => Array.ConvertAll(draw, power => power + tree.Shunts[bus]))];
        foreach (var bus in tree.Inward)
        {
            var (own, parent, shunts) = (Received[bus], Received[tree.Parents[bus]], 2 * tree.Feeding(bus).EndShunt);
            for (var step = 0; step < period.Steps; step++)
            {
                parent[step] += own[step] + shunts;
            }
        }

        Voltages = new double[Draws.Length][];
        foreach (var bus in Enumerable.Range(0, Draws.Length).Where(bus => tree.Parents[bus] < 0))
        {
            var grid = design.Site.Grid.FirstOrDefault(grid => design.IslandOf(grid.Node) == design.Circuit.Islands[bus]);
            Voltages[bus] = period.Each(_ => Math.Pow(grid?.Voltage ?? 1, 2));
        }

        foreach (var bus in Enumerable.Reverse(tree.Inward))
        {
            var span = Subfeeder.Span.Of(tree.Feeding(bus), bus, tree.Parents[bus]);
            var (before, flow, own) = (Voltages[span.Parent], Received[bus], Voltages[bus] = new double[period.Steps]);
            for (var step = 0; step < period.Steps; step++)
            {
                own[step] = span.Branch.Control is { } tap
                    ? Math.Pow(tap.Settings.Voltage, 2) + Drop(tap.Compensation, flow[step])
                    : ((span.NearRatio * before[step]) - Drop(new(span.R, span.X), flow[step])) / span.FarRatio;
            }
        }

        static double Drop(Complex impedance, Complex flow) => 2 * ((impedance.Real * flow.Real) + (impedance.Imaginary * flow.Imaginary));
    }

    /// <summary>For each bus and step, its load less its injections.</summary>
    public Complex[][] Draws { get; }

    /// <summary>For each bus and step, what is taken at and beyond it.</summary>
    public Complex[][] Received { get; }

    /// <summary>For each bus and step, its squared voltage, which may lie outside the band.</summary>
    public double[][] Voltages { get; }
}

using System.Numerics;

namespace Meshwatt.Workbench.Editing.Drawing;

/// <summary>
/// Draws a node that feeds many dead ends as rows of them, each row under a busbar, where a fan of lines would be one blur.
/// </summary>
internal static class Rake
{
    /// <summary>How much further apart rows are, to make room for the busbars.</summary>
    public const double Spacing = 1.5;

    private const int Fewest = 6;
    private const int MostInRow = 7;

    /// <summary>The dead ends of each node that has many.</summary>
    public static ILookup<string, string> Find(IEnumerable<Link> links, IReadOnlyCollection<string> grids) =>
        links
            .SelectMany(link => new[] { (End: link.To, Hub: link.From), (End: link.From, Hub: link.To) })
            .Distinct()
            .GroupBy(pair => pair.End)
            .Where(pairs => pairs.Count() == 1 && !grids.Contains(pairs.Key))
            .Select(pairs => pairs.Single())
            .GroupBy(pair => pair.Hub)
            .Where(ends => ends.Count() >= Fewest)
            .SelectMany(ends => ends)
            .ToLookup(pair => pair.Hub, pair => pair.End);

    /// <summary>Links for a tree's layout, in which each dead end hangs from the one that is to be above it.</summary>
    public static IEnumerable<(string From, string To, bool IsWeak)> Folded(List<Link> links, ILookup<string, string> rakes)
    {
        var above = rakes.SelectMany(ends => ends.Skip(MostInRow).Zip(ends)).ToDictionary();
        return links
            .Where(link => !above.ContainsKey(link.From) && !above.ContainsKey(link.To))
            .Select(link => (link.From, link.To, link.IsOpen || link.Kind == "pipe"))
            .Concat(above.Select(pair => (pair.Value, pair.Key, false)));
    }

    /// <summary>
    /// The way from the hub to each of its dead ends, and where its label goes. None unless they are all well below the hub.
    /// </summary>
    public static IEnumerable<(string End, string Path, Complex Label)> Routes(
        IGrouping<string, string> ends,
        Dictionary<string, Complex> pixels,
        Lens lens
    )
    {
        var (hub, row) = (pixels[ends.Key], Spacing * Sketch.RowHeight * lens.Zoom);
        var (drop, rise) = lens.IsFar ? (Math.Min(33, 0.62 * row), Math.Min(20, 0.38 * row)) : (62, 40);
        var top = ends.Min(end => pixels[end].Imaginary) - drop;
        var trunk = ends.Min(end => pixels[end].Real) - (0.45 * Sketch.ColumnWidth * lens.Zoom);
        return from end in ends
            where top > hub.Imaginary
            let at = pixels[end]
            let bar = at.Imaginary - drop
            let down = bar > top + 1 ? Invariant($"H{trunk:0}V{bar:0}") : ""
            select (
                end,
                Invariant($"M{hub.Real:0} {hub.Imaginary:0}V{top:0}{down}H{at.Real:0}V{at.Imaginary:0}"),
                at - new Complex(0, rise)
            );
    }
}

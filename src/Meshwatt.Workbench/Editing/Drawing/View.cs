using System.Numerics;

namespace Meshwatt.Workbench.Editing.Drawing;

/// <summary>Turns a case's coordinates, in whatever unit, into pixels right and down, and back.</summary>
/// <param name="Scale">Pixels for each unit.</param>
/// <param name="Corner">The most western and northern coordinates.</param>
internal readonly record struct View(double Scale, Complex Corner)
{
    public const double Largest = 8000;

    public static Complex Margin { get; } = new(80, 50);

    /// <summary>One pixel a unit, which is how the editor places nodes, unless neighbours would then be too close or too far.</summary>
    public static View Of(IReadOnlyList<Complex> points)
    {
        if (points.Count == 0)
        {
            return new(1, 0);
        }

        var corner = new Complex(points.Min(at => at.Real), points.Max(at => at.Imaginary));
        var some = points.Take(Sketch.MostNodes).Distinct().ToList();
        var gap =
            some.Count < 2
                ? Sketch.RowHeight
                : some.Select(at => some.Where(other => other != at).Min(other => (other - at).Magnitude))
                    .Order()
                    .ElementAt(some.Count / 2);
        var reach = points.Max(at => (at - corner).Magnitude);
        return new(Math.Min(gap is >= 60 and <= 400 ? 1 : Sketch.ColumnWidth / gap, reach > 0 ? Largest / reach : 1), corner);
    }

    public Complex Pixel(Complex at) => (Complex.Conjugate(at - Corner) * Scale) + Margin;

    public Complex Place(Complex pixel) => Corner + (Complex.Conjugate(pixel - Margin) / Scale);

    /// <summary>A coordinate with no more digits than a pixel is worth.</summary>
    public double Round(double coordinate) => Math.Round(coordinate, Math.Clamp((int)Math.Ceiling(Math.Log10(Scale)), 0, 15)) + 0.0;
}

/// <summary>Keeps a view still while its sketch is edited, for as long as all of that is within it.</summary>
internal sealed class Lens
{
    private const int MostUpClose = 15;
    private const double Step = 1.4;

    private View? view;
    private int count;

    /// <summary>1 where labels have all the room that they need.</summary>
    public double Zoom { get; private set; } = 1;

    /// <summary>Whether nodes are drawn as their names alone.</summary>
    public bool IsFar => Zoom < 0.75;

    public View On(Sketch sketch)
    {
        // Another network, as from a file, is looked at afresh.
        (view, count) = (Math.Abs(sketch.Dots.Count - count) > 1 ? null : view, sketch.Dots.Count);
        var pixels = view is { } old ? sketch.Dots.Select(dot => old.Pixel(dot.At)).ToList() : [];
        var isNew = pixels.Count == 0;
        var isFarOut = pixels.Exists(at => at.Magnitude > 4 * View.Largest);
        if (isNew)
        {
            Zoom = sketch.Dots.Count > MostUpClose ? 1 / Math.Pow(Step, 3) : 1;
        }

        if (isNew || isFarOut || pixels.Exists(at => at.Real < 60 || at.Imaginary < 40))
        {
            var fresh = View.Of([.. sketch.Dots.Select(dot => dot.At)]);
            view = fresh with { Scale = isNew || isFarOut ? fresh.Scale * Zoom : view!.Value.Scale };
        }

        return view!.Value;
    }

    /// <param name="steps">In, or out if below 0.</param>
    public void Turn(int steps)
    {
        var zoom = Math.Clamp(Zoom * Math.Pow(Step, steps), 1 / Math.Pow(Step, 7), Step * Step);
        (view, Zoom) = (view is { } old ? old with { Scale = old.Scale * zoom / Zoom } : null, zoom);
    }
}

using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Drawing;

/// <summary>The state of drawing on an open case: the tool in hand, what is selected, and the view.</summary>
public sealed class Board
{
    private const double Snap = 10;

    private readonly OpenCase open;
    private (YamlText Text, FileNetwork? File, Sketch Sketch)? last;

    internal Board(OpenCase open) => this.open = open;

    internal Lens Lens { get; } = new();

    internal Sketch Sketch
    {
        get
        {
            var (text, file) = (Draft.Text, open.Check?.Imported);
            if (last is not { } drawn || drawn.Text != text || drawn.File != file)
            {
                last = drawn = (text, file, new(text.Root, file));
            }

            return drawn.Sketch;
        }
    }

    /// <summary>The kind of branch that is being drawn; null while nodes are selected and moved.</summary>
    internal string? Tool { get; private set; }

    /// <summary>The first end of that branch, once it is picked.</summary>
    internal string? Start { get; private set; }

    internal KeyPath? Selected { get; set; }

    private Draft Draft => open.Draft;

    private View View => Lens.On(Sketch);

    internal Item? Find(KeyPath? path) => Sketch.Items.FirstOrDefault(item => item.Path.Equals(path));

    internal bool HasErrors(Item item) => Draft.Findings.Any(finding => finding.IsError && finding.Path?.StartsWith(item.Path) == true);

    internal void Take(string? tool)
    {
        (Tool, Start) = (tool, null);
        Draft.Refresh();
    }

    internal void Pick(KeyPath path)
    {
        Selected = path;
        if (Tool is { } kind && Find(path) is Dot dot)
        {
            var from = Start;
            Start = from is null ? dot.Name : null;
            if (from is not null && from != dot.Name)
            {
                (Tool, Selected) = (null, NextOf(kind));
                Edit(text => Strokes.Join(text, Sketch, kind, from, dot.Name));
            }
        }

        Draft.Refresh();
    }

    internal void Move(KeyPath path, Complex pixels)
    {
        if (Find(path) is Dot dot)
        {
            Selected = path;
            Edit(text => Strokes.Place(text, Sketch, View, dot.Name, At(View.Pixel(dot.At) + pixels)));
        }
    }

    /// <summary>Adds a node at a pixel, or else in the first free place below the selected one.</summary>
    internal void Add(Complex? pixel)
    {
        var name = Names.Free("node", Sketch.Dots.Select(dot => dot.Name));
        var view = View;
        var below = (Find(Selected) as Dot ?? Sketch.Dots.MinBy(dot => dot.At.Imaginary)) is { } near
            ? view.Pixel(near.At) + new Complex(0, Sketch.RowHeight * Lens.Zoom)
            : View.Margin;
        pixel ??= Enumerable
            .Range(0, int.MaxValue)
            .Select(column => below + (column * Sketch.ColumnWidth * Lens.Zoom))
            .First(spot => Sketch.Dots.All(dot => (view.Pixel(dot.At) - spot).Magnitude > 80 * Lens.Zoom));
        Selected = Draft.Sought = new("nodes", name);
        Edit(text =>
            Sketch.Dots.Count > Sketch.MostNodes
                ? text.Set(Selected, Values.Map())
                : Strokes.Place(text, Sketch, view, name, At(pixel.Value))
        );
    }

    internal void Erase(KeyPath path)
    {
        if (Find(path) is { } item && Edit(text => Strokes.Erase(text, item)))
        {
            (Selected, Start) = (null, null);
            Draft.Refresh();
        }
    }

    internal void ConnectGrid(Dot dot)
    {
        var fed = Sketch.Dots.Where(each => each.HasGrid).Select(each => Wording.Quote(each.Name)).ToList();
        var moves = fed.Count > 0 && Draft.Text.Root["grid"] is not YamlList;
        var notice = $"The grid connection has moved here from {Prose.List(fed)}. For more than one, choose “Several” under Tariffs.";
        Draft.Edit(text => Strokes.ConnectGrid(text, dot.Name), dot.Path, moves ? notice : null);
    }

    internal void Restate(Link link)
    {
        Selected = Draft.Sought = NextOf(link.Kind);
        Edit(text => Strokes.Restate(text, link.Kind, link.Imported!));
    }

    private KeyPath NextOf(string kind) => Sketch.ListOf(kind) / KeyPath.Children(Draft.Text[Sketch.ListOf(kind)]).Count();

    private Complex At(Complex pixel) => View.Place(new Complex(Math.Round(pixel.Real / Snap), Math.Round(pixel.Imaginary / Snap)) * Snap);

    private bool Edit(Func<YamlText, YamlText> edit) => Draft.Edit(edit, new("nodes"));
}

using System.Globalization;
using Meshwatt.Optimization.Benders;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Solving;

/// <summary>Writes a problem in free MPS format, with names such as <c>site.battery.charge[17]</c>.</summary>
public sealed class MpsWriter
{
    private readonly LinearModel model;
    private readonly TextWriter writer;

    private MpsWriter(LinearModel model, TextWriter writer) => (this.model, this.writer) = (model, writer);

    /// <summary>
    /// Writes the full model, with the lazy rows that a search for a first solution meets, and derived big-M limits on its purchases.
    /// </summary>
    public static void Write(Problem problem, SolveOptions options, TextWriter writer)
    {
        ThresholdLimits.Apply(problem);
        var flat = FlatModel.Of(problem, problem.Blocks);
        var unlimited = flat.Indicators.Any(indicator => !BigM.IsUsable(flat.Model.Columns[indicator.Amount].Upper));
        var model = flat.Model;
        if (unlimited || problem.Blocks.Any(block => block.LazyConstraints.Count > 0))
        {
            var (found, limits, rows) = BendersSolver.Explore(problem, options);
            limits.ForEach(model.Narrow);
            model.Rows.AddRange(rows);
            writer.WriteLine(
                found
                    ? "* Curves, ratings and size limits are written as a solve of this model found them."
                    : "* No solution was found, so curves and ratings are incomplete."
            );
        }

        foreach (var indicator in flat.Indicators.Where(indicator => !BigM.IsUsable(model.Columns[indicator.Amount].Upper)))
        {
            writer.WriteLine($"* Not enforced, for want of a size limit: {Clean(model.Columns[indicator.Binary].Label.Group.Name)}");
        }

        writer.WriteLine("* Complementarity constraints (the direction of a meter, store or pipe) are relaxed.");
        BigM.Write(model, flat.Indicators, []);
        new MpsWriter(model, writer).Write();
    }

    private static string Clean(string name) =>
        string.Concat(name.Select(letter => letter is > ' ' and < (char)127 and not ('$' or '*' or '\'' or '"') ? letter : '_'));

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static string[] Names(IEnumerable<Label> labels)
    {
        var times = new Dictionary<string, int>();
        return
        [
            .. labels.Select(label =>
            {
                var name = Clean(label.Group.Name) + (label.Step < 0 ? "" : FormattableString.Invariant($"[{label.Step}]"));
                var time = times[name] = times.GetValueOrDefault(name) + 1;
                return time == 1 ? name : FormattableString.Invariant($"{name}#{time}");
            }),
        ];
    }

    private void Write()
    {
        var (rows, columns) = (Names(model.Rows.Select(row => row.Label)), Names(model.Columns.Select(column => column.Label)));
        writer.WriteLine("NAME model");
        writer.WriteLine("ROWS");
        writer.WriteLine(" N cost");
        foreach (var (row, name) in model.Rows.Zip(rows))
        {
            var sense =
                row.Lower == row.Upper ? 'E'
                : double.IsFinite(row.Upper) ? 'L'
                : 'G';
            writer.WriteLine($" {sense} {name}");
        }

        WriteColumns(rows, columns);
        writer.WriteLine("RHS");
        writer.WriteLine($" rhs cost {Number(0 - model.Offset)}");
        foreach (var (row, name) in model.Rows.Zip(rows))
        {
            if ((double.IsFinite(row.Upper) ? row.Upper : row.Lower) is not 0 and var side)
            {
                writer.WriteLine($" rhs {name} {Number(side)}");
            }
        }

        writer.WriteLine("RANGES");
        foreach (var (row, name) in model.Rows.Zip(rows))
        {
            if (row.Upper - row.Lower is > 0 and < double.PositiveInfinity and var range)
            {
                writer.WriteLine($" range {name} {Number(range)}");
            }
        }

        writer.WriteLine("BOUNDS");
        foreach (var (column, name) in model.Columns.Zip(columns))
        {
            if (column.Lower != 0)
            {
                writer.WriteLine(double.IsFinite(column.Lower) ? $" LO bound {name} {Number(column.Lower)}" : $" MI bound {name}");
            }

            if (double.IsFinite(column.Upper) || column.IsInteger)
            {
                writer.WriteLine(double.IsFinite(column.Upper) ? $" UP bound {name} {Number(column.Upper)}" : $" PL bound {name}");
            }
        }

        writer.WriteLine("ENDATA");
    }

    private void WriteColumns(string[] rows, string[] columns)
    {
        var entries = model
            .Rows.SelectMany((row, index) => row.Columns.Select((column, i) => (Column: column, Row: index, Factor: row.Factors[i])))
            .ToLookup(entry => entry.Column);
        writer.WriteLine("COLUMNS");
        var integer = false;
        for (var index = 0; index <= columns.Length; index++)
        {
            if (integer != (index < columns.Length && model.Columns[index].IsInteger))
            {
                integer = !integer;
                writer.WriteLine($" MARKER 'MARKER' '{(integer ? "INTORG" : "INTEND")}'");
            }

            if (index < columns.Length && (model.Columns[index].Cost != 0 || !entries.Contains(index)))
            {
                writer.WriteLine($" {columns[index]} cost {Number(model.Columns[index].Cost)}");
            }

            foreach (var entry in entries[index])
            {
                writer.WriteLine($" {columns[index]} {rows[entry.Row]} {Number(entry.Factor)}");
            }
        }
    }
}

using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The changes of a basis since it was factorised, in product form: each is the entering column as the basis before it saw it.
/// </summary>
internal sealed class EtaFile
{
    private readonly PackedLines columns = new();
    private readonly int[] places = new int[SimplexTuning.MostUpdates];
    private readonly double[] inverses = new double[SimplexTuning.MostUpdates];
    private readonly double[] sums = new double[SimplexTuning.MostUpdates];

    /// <summary>The same entries, chained by their places, newest first.</summary>
    private Link[] links = new Link[64];
    private int[] newest = [];

    public int Count => columns.Count;

    /// <summary>The entries that solves have worked on.</summary>
    public long Work { get; private set; }

    public void Reset(int size)
    {
        columns.Clear();
        Buffers.Filled(ref newest, size, -1);
        Work = 0;
    }

    public void Add(ReadOnlySpan<Entry> column, int place, double pivot)
    {
        if (columns.Size + column.Length > links.Length)
        {
            Array.Resize(ref links, 2 * (columns.Size + column.Length));
        }

        var (chain, heads, own) = (links, newest, Count);
        foreach (ref readonly var entry in column)
        {
            if (entry.Index != place)
            {
                (chain[columns.Size], heads[entry.Index]) = (new(own, heads[entry.Index], entry.Value), columns.Size);
                columns.Add(entry.Index, entry.Value);
            }
        }

        (places[own], inverses[own]) = (place, 1 / pivot);
        columns.Close();
    }

    /// <summary>Takes a column from the factorised basis to the present one.</summary>
    public void Apply(SparseVector vector)
    {
        var (values, work) = (vector.Values, Count);
        var marks = vector.Marks.Words;
        for (var i = 0; i < Count; i++)
        {
            if (Math.Abs(values[places[i]]) > Tolerance.Drop)
            {
                var column = columns[i];
                SparseVector.Add(values, marks, column, -(values[places[i]] *= inverses[i]));
                work += column.Length;
            }
        }

        Work += work;
    }

    /// <summary>
    /// Takes a row from the present basis to the factorised one. Only the places of exchanges change, so a sparse row stays cheap.
    /// </summary>
    public void ApplyTransposed(SparseVector vector)
    {
        var values = vector.Values;
        Array.Clear(sums, 0, Count);
        foreach (var place in vector.Marks)
        {
            Spread(place, values[place]);
        }

        for (var i = Count - 1; i >= 0; i--)
        {
            var (place, before) = (places[i], values[places[i]]);
            if (Math.Abs(before) + Math.Abs(sums[i]) > Tolerance.Drop)
            {
                values[place] = (before - sums[i]) * inverses[i];
                vector.Marks.Add(place);
                Spread(place, values[place] - before);
            }
        }
    }

    /// <summary>Keeps each column's product with the vector up to date, as the value at a place changes.</summary>
    private void Spread(int place, double change)
    {
        var (chain, products, work) = (links, sums, 0);
        for (var at = newest[place]; at >= 0; at = chain[at].Next, work++)
        {
            products[chain[at].Exchange] += change * chain[at].Value;
        }

        Work += 2 * work;
    }

    private readonly record struct Link(int Exchange, int Next, double Value);
}

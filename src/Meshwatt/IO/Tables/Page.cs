using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Meshwatt.IO.Tables;

/// <summary>Some rows of cells. A page can be filled again, and packed to a small part of its size.</summary>
internal sealed class Page
{
    /// <summary>Each row's line, then the cell at which each row begins, then the letter at which each cell begins.</summary>
    private readonly List<int> index = [];
    private readonly List<char> text = [];
    private int rows;

    /// <summary>Text that no cell has been asked for yet.</summary>
    private Squeezed? pending;

    /// <summary>Empty beyond the row's last cell.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var cell = (2 * rows) + 1 + index[rows + row] + column;
            return column < Width(row) ? Text()[index[cell]..index[cell + 1]] : [];
        }
    }

    public int Line(int row) => index[row];

    public int Width(int row) => index[rows + row + 1] - index[rows + row];

    /// <param name="rowEnds">In cells, after a leading 0.</param>
    /// <param name="cellEnds">In letters, after a leading 0.</param>
    public Page Fill(List<int> lines, List<int> rowEnds, List<int> cellEnds, ReadOnlySpan<char> letters)
    {
        (rows, pending) = (lines.Count, null);
        index.Clear();
        index.AddRange(lines);
        index.AddRange(rowEnds);
        index.AddRange(cellEnds);
        letters.CopyTo(Sized(text, letters.Length));
        return this;
    }

    public Page Fill(Packed packed)
    {
        (rows, pending) = (packed.Rows, packed.Text);
        var sums = Sized(index, packed.Index.Length / sizeof(int));
        packed.Index.CopyTo(MemoryMarshal.AsBytes(sums));
        for (var i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        return this;
    }

    /// <summary>Leaves the page to be filled again. The index is packed as differences, which repeat.</summary>
    public Packed Pack()
    {
        using var bytes = MemoryPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(Text()));
        var letters = Squeezed.Of(bytes.Memory.Span[..Encoding.UTF8.GetBytes(Text(), bytes.Memory.Span)]);
        var rises = CollectionsMarshal.AsSpan(index);
        for (var i = rises.Length - 1; i > 0; i--)
        {
            rises[i] -= rises[i - 1];
        }

        return new(rows, Squeezed.Of(MemoryMarshal.AsBytes(rises)), letters);
    }

    private static Span<T> Sized<T>(List<T> list, int count)
    {
        CollectionsMarshal.SetCount(list, count);
        return CollectionsMarshal.AsSpan(list);
    }

    private ReadOnlySpan<char> Text()
    {
        if (pending is { } packed)
        {
            using var bytes = MemoryPool<byte>.Shared.Rent(packed.Length);
            packed.CopyTo(bytes.Memory.Span);
            Encoding.UTF8.GetChars(bytes.Memory.Span[..packed.Length], Sized(text, index[^1]));
            pending = null;
        }

        return CollectionsMarshal.AsSpan(text);
    }

    internal sealed record Packed(int Rows, Squeezed Index, Squeezed Text);
}

namespace Meshwatt.Optimization.Lp.Simplex;

internal enum StepResult
{
    Moved,
    Done,

    /// <summary>No pivot was found, or the factors disagree on it.</summary>
    Stuck,
}

/// <summary>One of the two simplex methods.</summary>
internal interface ISimplexMethod
{
    /// <summary>Starts from a tableau whose values and reduced costs are up to date.</summary>
    void Begin(bool perturbs);

    /// <summary>Takes note of values and reduced costs that were worked out anew.</summary>
    void RecomputeMerits();

    StepResult Step();

    /// <summary>The member with the highest merit, or −1.</summary>
    static int Best(BitSet members, double[] merits)
    {
        var (best, highest) = (-1, -1.0);
        foreach (var member in members)
        {
            if (merits[member] > highest)
            {
                (best, highest) = (member, merits[member]);
            }
        }

        return best;
    }

    /// <summary>The value at an index of entries that are in order.</summary>
    static double EntryAt(ReadOnlySpan<Entry> entries, int index)
    {
        var first = 0;
        for (var length = entries.Length; length > 1; length -= length / 2)
        {
            first += entries[first + (length / 2)].Index <= index ? length / 2 : 0;
        }

        return entries.Length > 0 && entries[first].Index == index ? entries[first].Value : 0;
    }

    /// <summary>Whether a pivot is the same by its column as by its row.</summary>
    static bool Agree(double byColumn, double byRow) =>
        Math.Abs(byColumn - byRow) <= Tolerance.PivotAgreement * Math.Abs(byColumn) && byColumn != 0;
}

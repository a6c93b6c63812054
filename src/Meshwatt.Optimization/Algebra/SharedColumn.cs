namespace Meshwatt.Optimization;

/// <summary>What the search may assume about a shared variable.</summary>
/// <param name="Role">How blocks use it.</param>
/// <param name="Scale">A typical value, which sets the first step of the search.</param>
public readonly record struct SharedColumn(SharedRole Role, double Scale)
{
    /// <summary>A good value to start from.</summary>
    public double? Start { get; init; }

    /// <summary>About what a unit of it costs through other variables, where its own cost does not tell.</summary>
    public double IndirectCost { get; init; }

    /// <summary>
    /// Whether it stands for the least that its constraints allow, as a peak does. A solution has it there even where more would cost less.
    /// </summary>
    public bool IsMinimal { get; init; }

    /// <summary>For a <see cref="SharedRole.Cover"/> variable, the value at which the blocks' rows that hold it limit nothing.</summary>
    public double Idle { get; init; }

    internal bool IsTermOfSum => Role is SharedRole.Allocation or SharedRole.Subtotal;
}

public enum SharedRole
{
    /// <summary>Something that is bought. More of it seldom hurts a block.</summary>
    Capacity,

    /// <summary>A limit that blocks stay under and that can be raised at a price, such as a peak.</summary>
    Peak,

    /// <summary>A block's term of a limited sum, which can only be raised at another block's expense.</summary>
    Allocation,

    /// <summary>A block's term of a sum that is paid for, which is whatever the block makes it.</summary>
    Subtotal,

    /// <summary>A state variable, which blocks must meet exactly, such as the state of charge between two of them.</summary>
    State,

    /// <summary>A variable that only shared constraints use.</summary>
    Auxiliary,

    /// <summary>A variable that only shared constraints use, and that makes other costs up to a minimum.</summary>
    Shortfall,

    /// <summary>A sum of like integers. Branching on it first avoids trying each of them in turn.</summary>
    IntegerTotal,

    /// <summary>A variable that only <see cref="ValidInequalities"/> use.</summary>
    Cover,
}

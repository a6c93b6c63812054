namespace Meshwatt.Optimization;

/// <summary>How a back-off stands to others with the same <see cref="Row.Subject"/>.</summary>
internal enum RowRole
{
    /// <summary>It adds to them.</summary>
    Ordinary,

    /// <summary>It keeps a relaxed quantity from the values that an exact check found out of its reach, in place of an earlier guide.</summary>
    Limiting,

    /// <summary>It holds such a quantity where the check found it, in place of a guide or an earlier pin.</summary>
    Fixing,

    /// <summary>It is not added. While pins hold, the sides that a guide has move to its own.</summary>
    Relaxing,

    /// <summary>It has been replaced, and has no bounds.</summary>
    Superseded,
}

namespace Meshwatt.Optimization;

/// <summary>How a back-off stands to others with the same <see cref="Row.Subject"/>.</summary>
public enum RowRole
{
    /// <summary>It adds to them.</summary>
    Ordinary,

    /// <summary>
    /// It keeps a relaxed quantity from values that an exact check found out of reach, and replaces an earlier limiting row.
    /// </summary>
    Limiting,

    /// <summary>It fixes such a quantity where the check found it, and overrides a limiting or an earlier fixing row.</summary>
    Fixing,

    /// <summary>It is not added. While fixing rows hold, the finite sides of a limiting row move to its own.</summary>
    Relaxing,

    /// <summary>It has been replaced, and has no bounds.</summary>
    Superseded,
}

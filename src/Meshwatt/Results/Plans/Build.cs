namespace Meshwatt.Results;

/// <summary>One purchase of an expansion.</summary>
public sealed record Build
{
    internal Build(Outlay outlay) => Outlay = outlay;

    public Outlay Outlay { get; internal init; }

    /// <summary>The year in which it first serves.</summary>
    public int Year => (int)Math.Floor(Outlay.Start) + 1;

    /// <summary>With <see cref="Technology"/>, null for anything but equipment.</summary>
    public string? Node { get; internal init; }

    public string? Technology { get; internal init; }

    /// <summary>The name of a line, transformer or pipe.</summary>
    public string? Branch { get; internal init; }

    /// <summary>The kW that it adds, or a branch's kVA; null where it has no size.</summary>
    public double? Kw { get; internal init; }

    public double? Kwh { get; internal init; }

    /// <summary>Whether it takes the place of existing equipment that has worn out.</summary>
    public bool IsRenewal { get; internal init; }
}

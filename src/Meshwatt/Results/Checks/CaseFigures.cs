using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How the lines and transformers join the nodes.</summary>
public enum NetworkShape
{
    SingleBus,
    Radial,
    Meshed,
}

/// <summary>The peak and the yearly energy of one load.</summary>
public sealed record LoadFigures
{
    internal LoadFigures(string node, string carrier, double peakKw, string peakAt, double annualKwh) =>
        (Node, Carrier, PeakKw, PeakAt, AnnualKwh) = (node, carrier, peakKw, peakAt, annualKwh);

    public string Node { get; internal init; }

    public string Carrier { get; internal init; }

    public double PeakKw { get; internal init; }

    public string PeakAt { get; internal init; }

    public double AnnualKwh { get; internal init; }

    /// <summary>The share that is critical, where the node states any.</summary>
    public Series? Critical { get; internal init; }
}

/// <summary>A technology at a node, where it exists, may be bought, or both.</summary>
public sealed record EquipmentFigures
{
    internal EquipmentFigures(string node, string technology, string type, Existing? existing, Candidate? candidate) =>
        (Node, Technology, Type, Existing, Candidate) = (node, technology, type, existing, candidate);

    public string Node { get; internal init; }

    public string Technology { get; internal init; }

    public string Type { get; internal init; }

    public Existing? Existing { get; internal init; }

    public Candidate? Candidate { get; internal init; }
}

/// <summary>How large a plan's model would be, and the method that would solve it.</summary>
public sealed record ModelFigures
{
    internal ModelFigures(int steps, int blocks, long rows, long columns, int integers, SolveMethod method) =>
        (Steps, Blocks, Rows, Columns, Integers, Method) = (steps, blocks, rows, columns, integers, method);

    public int Steps { get; internal init; }

    public int Blocks { get; internal init; }

    public long Rows { get; internal init; }

    public long Columns { get; internal init; }

    public int Integers { get; internal init; }

    public SolveMethod Method { get; internal init; }

    /// <summary>Whether the counts are those of one day, scaled up.</summary>
    public bool IsEstimate { get; internal init; }

    public double LeastBytes { get; internal init; }

    /// <summary>Whether this machine has the memory.</summary>
    public bool Fits { get; internal init; }

    /// <summary>What it needs beside what there is, in words.</summary>
    public string Memory { get; internal init; } = "";
}

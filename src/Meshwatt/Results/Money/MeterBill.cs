namespace Meshwatt.Results;

/// <summary>A point at which a tariff is paid.</summary>
public sealed record Meter
{
    internal Meter(string name, string node, string tariff, bool isGrid) => (Name, Node, Tariff, IsGrid) = (name, node, tariff, isGrid);

    /// <summary>That of its connection or node, and no other meter's.</summary>
    public string Name { get; internal init; }

    /// <summary>Where it is.</summary>
    public string Node { get; internal init; }

    /// <summary>The name of its tariff.</summary>
    public string Tariff { get; internal init; }

    /// <summary>Whether it is a grid connection's, and so has the whole site behind it.</summary>
    public bool IsGrid { get; internal init; }

    internal bool Covers(string node) => IsGrid || node == Node;
}

/// <summary>A meter, and what it pays.</summary>
public sealed record MeterBill
{
    internal MeterBill(Meter meter, Bill bill) => (Meter, Bill) = (meter, bill);

    public Meter Meter { get; internal init; }

    public Bill Bill { get; internal init; }

    /// <summary>The same meter's bill in the baseline, where a plan has one.</summary>
    public MeterBill? Before { get; internal init; }
}

namespace Meshwatt.Results;

/// <summary>A point at which a tariff is paid.</summary>
/// <param name="Name">That of its connection or node, and no other meter's.</param>
/// <param name="Node">Where it is.</param>
/// <param name="Tariff">The name of its tariff.</param>
/// <param name="IsGrid">Whether it is a grid connection's, and so has the whole site behind it.</param>
internal sealed record Meter(string Name, string Node, string Tariff, bool IsGrid)
{
    public bool Covers(string node) => IsGrid || node == Node;
}

/// <summary>A meter, and what it pays.</summary>
internal sealed record MeterBill(Meter Meter, Bill Bill)
{
    /// <summary>The same meter's bill in the baseline, where a plan has one.</summary>
    public MeterBill? Before { get; init; }
}

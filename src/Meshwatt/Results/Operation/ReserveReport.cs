namespace Meshwatt.Results;

/// <summary>The operating reserve in each modelled step.</summary>
/// <param name="NeededKw">What the goals ask for.</param>
/// <param name="HeldKw">What the equipment could add.</param>
internal sealed record ReserveReport(IReadOnlyList<double> NeededKw, IReadOnlyList<double> HeldKw);

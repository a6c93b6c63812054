namespace Meshwatt.Results;

/// <summary>Every voltage and flow of an exact AC power flow, step by step.</summary>
public sealed record NetworkFlows
{
    internal NetworkFlows(
        IReadOnlyDictionary<string, IReadOnlyList<double>> voltages,
        IReadOnlyDictionary<string, IReadOnlyList<double>> flows
    ) => (Voltages, Flows) = (voltages, flows);

    /// <summary>By bus, per unit; 0 where it has no supply.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Voltages { get; internal init; }

    /// <summary>By branch, the kVA that its rating limits; negative where power runs toward its <c>from</c> end.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Flows { get; internal init; }
}

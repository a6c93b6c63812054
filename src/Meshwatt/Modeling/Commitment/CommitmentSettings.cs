using System.Collections.ObjectModel;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>How a model decides which units run. By default it decides exactly, which needs each stretch to be one block.</summary>
internal sealed record CommitmentSettings
{
    /// <summary>Lets fractions of units run, and each block start as it likes. The cost is then a lower bound.</summary>
    public bool IsRelaxed { get; init; }

    /// <summary>Decisions that are already taken, by name and step of the horizon.</summary>
    public IReadOnlyDictionary<string, double[]>? Given { get; init; }

    /// <summary>The sizes for which those were taken.</summary>
    public IReadOnlyList<PlannedSize> GivenSizes { get; init; } = [];

    /// <summary>By name and step of the horizon, the most units that may run.</summary>
    public IReadOnlyDictionary<string, double[]> Ceilings { get; init; } = ReadOnlyDictionary<string, double[]>.Empty;

    /// <summary>Lets each stretch start from any state, as days that Meshwatt picks from the middle of a year do.</summary>
    public bool StartsFree { get; init; }

    /// <summary>Whether the model is a few steps of a longer one, so that what it pays whatever it does says nothing of its gap.</summary>
    public bool IsPart { get; init; }

    public bool IsExact => !IsRelaxed && Given is null;
}

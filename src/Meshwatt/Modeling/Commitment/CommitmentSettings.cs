using System.Collections.ObjectModel;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Commitment;

/// <summary>How a model decides which units run. By default it decides exactly, which needs each stretch to be one block.</summary>
internal sealed record CommitmentSettings
{
    /// <summary>Lets fractions of units run, and each block start as it likes. The cost is then a lower bound.</summary>
    public bool IsRelaxed { get; init; }

    /// <summary>Adds the cuts of <see cref="UnitCuts"/>. They share the dual values of the limits that they come from.</summary>
    public bool HasCuts { get; init; }

    /// <summary>Narrower bounds on the shared columns of sizes, which make those cuts tighter.</summary>
    public IReadOnlyList<BoundChange> SizeRanges { get; init; } = [];

    /// <summary>Whether it is one of several narrower models that a search tries, so that its bound is not the case's.</summary>
    public bool IsTrial { get; init; }

    /// <summary>After this many steps of a period, which only look ahead, fractions of units may run.</summary>
    public int WholeSteps { get; init; } = int.MaxValue;

    /// <summary>Decisions that are already taken, by name and step of the horizon.</summary>
    public IReadOnlyDictionary<string, double[]>? Given { get; init; }

    /// <summary>The sizes for which those were taken.</summary>
    public IReadOnlyList<PlannedSize> GivenSizes { get; init; } = [];

    /// <summary>By name and step of the horizon, the most units that may run.</summary>
    public IReadOnlyDictionary<string, double[]> Ceilings { get; init; } = ReadOnlyDictionary<string, double[]>.Empty;

    /// <summary>Lets each stretch start from any state, as days that Meshwatt picks from the middle of a year do.</summary>
    public bool StartsFree { get; init; }

    /// <summary>Whether the model is a few steps of a longer one.</summary>
    public bool IsPart { get; init; }

    public int StepsWithWholeUnits => IsRelaxed ? 0 : WholeSteps;

    public bool IsExact => !IsRelaxed && Given is null;
}

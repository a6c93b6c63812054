using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>
/// How far a model's cooling less heat is from the measured one on the days left out, as a root mean square, with the mean size of that
/// load.
/// </summary>
public sealed record LoadError
{
    internal LoadError(double kw, double meanKw) => (Kw, MeanKw) = (kw, meanKw);

    public double Kw { get; internal init; }

    public double MeanKw { get; internal init; }

    public double Share => Kw / MeanKw;
}

/// <summary>A fitted value, under its key in a case, and its standard error.</summary>
public sealed record FittedParameter
{
    internal FittedParameter(string name, double value, double error) => (Name, Value, Error) = (name, value, error);

    public string Name { get; internal init; }

    public double Value { get; internal init; }

    public double Error { get; internal init; }
}

/// <summary>A zone as a heat capacity with conductances.</summary>
public sealed record FittedPhysics
{
    internal FittedPhysics(
        IReadOnlyList<FittedParameter> parameters,
        IReadOnlyList<string> neighbours,
        IReadOnlyList<double> gainsKw,
        string yaml
    ) => (Parameters, Neighbours, GainsKw, Yaml) = (parameters, neighbours, gainsKw, yaml);

    /// <summary>Its conductance, its heat capacity, and the conductance to each neighbour.</summary>
    public IReadOnlyList<FittedParameter> Parameters { get; internal init; }

    /// <summary>The names of those neighbours.</summary>
    public IReadOnlyList<string> Neighbours { get; internal init; }

    /// <summary>The gains that the log does not explain: one value, or one for each hour of the day.</summary>
    public IReadOnlyList<double> GainsKw { get; internal init; }

    /// <summary>The model, to paste under a node.</summary>
    public string Yaml { get; internal init; }

    public double TimeConstantHours { get; internal init; }

    /// <summary>How far its temperature is out on the days that were left out, as a root mean square.</summary>
    public double ErrorC { get; internal init; }

    /// <summary>Null where its load could not be tested.</summary>
    public LoadError? Error { get; internal init; }
}

/// <summary>A zone as a regression of its load on temperatures and gains.</summary>
public sealed record FittedRegression
{
    internal FittedRegression(ZoneRegression model, LoadError? error, string yaml) => (Model, Error, Yaml) = (model, error, yaml);

    /// <summary>Its coefficients.</summary>
    public ZoneRegression Model { get; internal init; }

    /// <summary>Null where its load could not be tested.</summary>
    public LoadError? Error { get; internal init; }

    /// <summary>The model, to paste under a node.</summary>
    public string Yaml { get; internal init; }
}

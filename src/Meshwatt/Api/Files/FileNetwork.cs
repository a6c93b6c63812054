using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.IO.Networks;

namespace Meshwatt;

/// <summary>What a network file holds, under the names by which a case knows it.</summary>
public sealed class FileNetwork
{
    internal FileNetwork(ImportedNetwork read)
    {
        (Nodes, Sources, Loads) = (
            read.Nodes.AsReadOnly<string, double>(),
            read.Sources.AsReadOnly<string, double>(),
            read.Loads.AsReadOnly()
        );
        Branches = [.. read.Lines, .. read.Transformers];
    }

    /// <summary>Each node's line-to-line voltage in kV, in the order of the file.</summary>
    public IReadOnlyDictionary<string, double> Nodes { get; }

    /// <summary>The nodes whose voltage the utility holds, with that voltage per unit.</summary>
    public IReadOnlyDictionary<string, double> Sources { get; }

    /// <summary>By node, kW as the real part and kvar as the imaginary one.</summary>
    public IReadOnlyDictionary<string, Complex> Loads { get; }

    /// <summary>Its lines, and then its transformers.</summary>
    public IReadOnlyList<Branch> Branches { get; }
}

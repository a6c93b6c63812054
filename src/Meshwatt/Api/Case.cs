using Meshwatt.Domain;
using Meshwatt.IO.Cases;

namespace Meshwatt;

/// <summary>A site with its loads, prices and equipment, read and checked. It never changes, so threads may share it.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "It is what the files and the docs call it.")]
public sealed class Case
{
    internal Case(Site site) => Site = site;

    /// <summary>The case's <c>name</c>, or else that of its file.</summary>
    public string Name => Site.Name;

    /// <summary>What looks doubtful but is not wrong, such as a price that seems to be in cents.</summary>
    public IReadOnlyList<Diagnostic> Warnings => Site.Warnings;

    /// <summary>Its nodes, loads, tariffs, technologies, network and goals, with every series laid on its timeline.</summary>
    public Site Site { get; }

    /// <summary>Reads a case file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Changes such as <c>fuels.gas.price=0.06</c>, as <c>--set</c> takes them.</param>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public static Case Load(string path, params IEnumerable<string> overrides)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(overrides);
        return new(new CaseFile(path, [.. overrides]).Read());
    }

    /// <summary>Reads a case from text.</summary>
    /// <param name="yaml">What a case file would hold.</param>
    /// <param name="folder">The folder that its paths are relative to; by default the current one.</param>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public static Case Parse(string yaml, string folder = "")
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(folder);
        return new(CaseReader.Parse(yaml, "case", folder, []));
    }
}

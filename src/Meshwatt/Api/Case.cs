using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;

namespace Meshwatt;

/// <summary>A site with its loads, prices and equipment, read and checked. It never changes, so threads may share it.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "It is what the files and the docs call it.")]
public sealed class Case
{
    /// <param name="site">As its reader gave it.</param>
    /// <param name="folder">For a case that has no file, the folder that its paths are relative to.</param>
    internal Case(Site site, string folder = "")
    {
        var inputs = CaseInputs.Of(site)!;
        File = inputs.Source ?? new(inputs.FileName, []) { InMemory = (inputs.Written, folder) };
        Site = inputs.Source is null ? File.AsSourceOf(site) : site;
    }

    /// <summary>The case's <c>name</c>, or else that of its file.</summary>
    public string Name => Site.Name;

    /// <summary>What looks doubtful but is not wrong, such as a price that seems to be in cents.</summary>
    public IReadOnlyList<Diagnostic> Warnings => Site.Warnings;

    /// <summary>Its nodes, loads, tariffs, technologies, network and goals, with every series laid on its timeline.</summary>
    public Site Site { get; }

    /// <summary>What it was read from, and with which changes.</summary>
    public CaseFile File { get; }

    /// <summary>The names under its <c>scenarios</c>, in their order.</summary>
    public IReadOnlyList<string> Scenarios => [.. Scenario.In(Inputs.Written, new(File.Path)).Select(scenario => scenario.Name)];

    /// <summary>The keys that it gives, and then the catalogue's values and the defaults of the others.</summary>
    public IReadOnlyList<CaseValue> Values => Inputs.Values();

    /// <summary>The design for which <see cref="PlannedDesign.CaseFor"/> read it.</summary>
    internal PlannedDesign? ReadFor { get; init; }

    internal CaseInputs Inputs => CaseInputs.Of(Site)!;

    /// <summary>A study that plans many variants reads the case again for each.</summary>
    public static implicit operator CaseFile(Case @case) => @case?.File!;

    /// <summary>Reads a case file.</summary>
    /// <param name="path">The YAML or JSON file.</param>
    /// <param name="overrides">Changes such as <c>fuels.gas.price=0.06</c>, as <c>--set</c> takes them.</param>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public static Case Load(string path, params IEnumerable<string> overrides)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(overrides);
        return Read(new(path, [.. overrides]));
    }

    /// <summary>Reads a case file with its changes and its scenario.</summary>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public static Case Read(CaseFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        return new(file.Read());
    }

    /// <summary>Reads a case from text.</summary>
    /// <param name="yaml">What a case file would hold.</param>
    /// <param name="folder">The folder that its paths are relative to; by default the current one.</param>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public static Case Parse(string yaml, string folder = "")
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(folder);
        return new(Snapshot.Ensure(() => CaseReader.Parse(yaml, "case", folder, [])), folder);
    }

    /// <summary>Reads the case again with further changes, as <c>--set</c> takes them.</summary>
    /// <exception cref="CaseException">The changed case has mistakes.</exception>
    public Case With(params IEnumerable<string> overrides) => Variant(File.With(overrides));

    /// <summary>Reads the case again in one of its scenarios. As with <c>--scenario</c>, the case's own changes win over it.</summary>
    /// <exception cref="CaseException">There is no such scenario, or it has mistakes.</exception>
    public Case InScenario(string name) => Variant(File.InScenario(name));

    /// <summary>What was taken from a design, or left out of it, stays so.</summary>
    private Case Variant(CaseFile file) => ReadFor?.CaseFor(file, asWritten: true) ?? Read(file);
}

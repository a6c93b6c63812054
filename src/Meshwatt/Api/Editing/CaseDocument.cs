using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Networks;

namespace Meshwatt;

/// <summary>
/// A case's text as keys and values, for a tool that shows or edits it. Unlike a <see cref="Case"/>, it may have mistakes.
/// </summary>
public sealed class CaseDocument
{
    private readonly string text;

    /// <summary>Takes any text. No file is opened.</summary>
    public CaseDocument(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        this.text = text;
        try
        {
            Written =
                YamlNode.Parse(text) as YamlMap
                ?? throw new CaseException([new("", 1, "this is not a case, which has keys such as `format: 1` and `nodes:`")]);
        }
        catch (CaseException mistakes)
        {
            (Written, Mistake) = (new([]), mistakes.Problems[0]);
        }

        Root = KeyCase.Fold(Written);
    }

    /// <summary>The size of the largest case file that is read.</summary>
    public static int MaxMegabytes => CaseReader.MaxMegabytes;

    /// <summary>Why the text cannot be read as keys and values; null if it can. Its file is empty.</summary>
    public Diagnostic? Mistake { get; }

    /// <summary>The keys as the reader sees them, in lower case; empty where there is a <see cref="Mistake"/>.</summary>
    public YamlMap Root { get; }

    /// <summary>The same as <see cref="Root"/>, entry for entry, with each key in the letter case of the text.</summary>
    public YamlMap Written { get; }

    /// <summary>A file's text, in any of the encodings that a case may have.</summary>
    /// <exception cref="CaseException">It cannot be read, is no text, or is larger than <see cref="MaxMegabytes"/>.</exception>
    public static string ReadText(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return CaseReader.Text(path);
    }

    /// <summary>The keys as one run sees them. A change that cannot be made, or a scenario that is not there, is passed over.</summary>
    /// <param name="overrides">Each <c>KEY=VALUE</c>, as <c>--set</c> takes it. They win over the scenario.</param>
    /// <param name="scenario">The name of a scenario to apply.</param>
    public YamlMap Changed(IReadOnlyList<string> overrides, string? scenario = null)
    {
        ArgumentNullException.ThrowIfNull(overrides);
        var ignored = new Problems("");
        YamlMap Overridden(YamlMap root) => overrides.Aggregate(root, (tree, change) => Overrides.Apply(tree, change, ignored));
        var changed = Overridden(Root);
        var chosen = Scenario.In(changed, ignored).FirstOrDefault(each => each.Name == scenario);
        return chosen is null ? changed : Overridden(chosen.ApplyTo(changed, ignored));
    }

    /// <summary>Reads the case as if the text were saved.</summary>
    /// <param name="fileName">What messages call it. It is also the name of a case that states none.</param>
    /// <param name="folder">The folder that its paths are relative to.</param>
    /// <exception cref="CaseException">The case has mistakes, or a file cannot be read.</exception>
    public Case ToCase(string fileName, string folder)
    {
        ArgumentNullException.ThrowIfNull(fileName);
        ArgumentNullException.ThrowIfNull(folder);
        return new(CaseReader.Parse(text, fileName, folder, []), folder);
    }

    /// <summary>Finds every mistake and doubt, in the case and its first scenarios, each with its path and line.</summary>
    /// <param name="fileName">What messages call it. It is also the name of a case that states none.</param>
    /// <param name="folder">The folder that its paths are relative to.</param>
    public CaseReview Review(string fileName, string folder)
    {
        ArgumentNullException.ThrowIfNull(fileName);
        ArgumentNullException.ThrowIfNull(folder);
        return Mistake is { } mistake
            ? new(null, null, [new(null, mistake.Line, mistake.Message, isError: true)])
            : new CaseReviewer(Root, fileName, folder).Run(ReadNetwork(folder));
    }

    /// <summary>What <c>network.file</c> holds, even where the rest has mistakes; null if there is none, or it cannot be used.</summary>
    /// <param name="folder">The folder that the case's paths are relative to.</param>
    public FileNetwork? ReadNetwork(string folder)
    {
        ArgumentNullException.ThrowIfNull(folder);
        try
        {
            return Root["network"]?["file"] is YamlScalar { IsBlank: false, Text: var file }
                ? new(NetworkFile.Read(new SeriesFiles(folder).Locate(file)))
                : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}

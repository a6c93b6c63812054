using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What <c>check</c> understood: a <see cref="CaseCheckResult"/> or a <see cref="FileCheckResult"/>.</summary>
public abstract record CheckResult : IStudyResult
{
    private protected CheckResult(IReadOnlyList<string> warnings) => Warnings = warnings;

    public IReadOnlyList<string> Warnings { get; }

    public abstract string ToJson();
}

/// <summary>What was understood of a case, and how large its model would be.</summary>
public sealed record CaseCheckResult : CheckResult
{
    internal CaseCheckResult(Site site, ModelFigures model)
        : base([.. site.Warnings.Select(warning => warning.ToString())]) => (Site, Model) = (site, model);

    public Site Site { get; }

    public ModelFigures Model { get; }

    public IReadOnlyList<LoadFigures> Loads { get; internal init; } = [];

    public IReadOnlyList<EquipmentFigures> Equipment { get; internal init; } = [];

    public NetworkShape Shape { get; internal init; }

    /// <summary>The parts of the electric network that no branch joins.</summary>
    public int Islands { get; internal init; }

    public int Loops { get; internal init; }

    public override string ToJson() => CheckJson.Write(this);
}

/// <summary>What was understood of a meter, price, weather, tariff or network file.</summary>
public sealed record FileCheckResult : CheckResult
{
    internal FileCheckResult(string path, string kind, IReadOnlyList<FileFact> facts, IReadOnlyList<string> warnings)
        : base([.. warnings]) => (Path, Kind, Facts) = (path, kind, [.. facts]);

    public string Path { get; }

    /// <summary>What kind of file it is, in words.</summary>
    public string Kind { get; }

    public IReadOnlyList<FileFact> Facts { get; }

    public override string ToJson() => CheckJson.Write(this);
}

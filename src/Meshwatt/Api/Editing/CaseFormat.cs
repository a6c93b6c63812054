using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;

namespace Meshwatt;

/// <summary>The keys that a case may have, for a tool that builds forms. They come from the same declarations as the reader does.</summary>
public static class CaseFormat
{
    /// <summary>The keys at the top of a case, from which all the others are reached.</summary>
    public static ValueFormat Root { get; } = new("site", () => [.. RecordShape.Of(typeof(Site)).Format.Keys, Scenario.Format]);

    /// <summary>The keys that say how to read a file of series, which <see cref="DataFile"/> takes as its settings.</summary>
    public static ValueFormat SeriesSettings => RecordShape.Of(typeof(ReadingKeys)).Format;

    /// <summary>The equipment that a technology can start from.</summary>
    public static IReadOnlyList<CatalogueEntry> Catalogue => IO.Cases.Catalogue.Entries;

    /// <summary>A branch of a <see cref="FileNetwork"/> as a case would write it, without the keys that are at their defaults.</summary>
    public static YamlMap KeysOf(Branch branch)
    {
        ArgumentNullException.ThrowIfNull(branch);
        var shape = RecordShape.Of(branch.GetType());
        var defaults = shape.Defaults();
        return new(
            from key in shape.Keys
            let value = key.Property.GetValue(branch)
            where value is not null && !value.Equals(key.Property.GetValue(defaults))
            let text = value is Enum word ? word.ToString().ToLowerInvariant() : Invariant($"{value:G12}")
            select new YamlEntry(key.Name, new YamlScalar(text, isQuoted: new YamlScalar(text).IsBlank))
        );
    }
}

using Meshwatt.IO.Urdb;

namespace Meshwatt;

/// <summary>One column or rate of a file that has several.</summary>
public sealed class FileChoice
{
    private FileChoice(string title, params (string Key, string? Value)[] keys)
    {
        var given = keys.Where(key => !string.IsNullOrEmpty(key.Value)).Select(key => KeyValuePair.Create(key.Key, key.Value!));
        (Title, Keys) = (title, new OrderedDictionary<string, string>(given).AsReadOnly<string, string>());
    }

    /// <summary>The column's heading, or the rate's name and period.</summary>
    public string Title { get; }

    /// <summary>What a case writes beside the file's name to pick it, such as <c>column</c> or <c>label</c>.</summary>
    public IReadOnlyDictionary<string, string> Keys { get; }

    internal static IReadOnlyList<FileChoice> Of(IReadOnlyList<(string Key, string Heading)> columns)
    {
        // A heading still picks its column when the file comes again with others.
        bool IsPickedByHeading((string Key, string Heading) column) =>
            column.Key.All(char.IsAsciiDigit)
            && column.Key.TrimStart('0').Length > 0
            && column.Heading.Any(char.IsLetter)
            && columns.Count(other => other.Heading.Equals(column.Heading, StringComparison.OrdinalIgnoreCase)) == 1;

        return
        [
            .. from column in columns
            let title = column.Heading.Length > 0 ? column.Heading : $"Column {column.Key}"
            select new FileChoice(title, ("column", IsPickedByHeading(column) ? column.Heading : column.Key)),
        ];
    }

    internal static IReadOnlyList<FileChoice> Of(IReadOnlyList<UrdbRate> rates)
    {
        // The versions of a rate may share its label.
        var labelled = rates.ToLookup(rate => rate.Label);
        return
        [
            .. from rate in rates
            let hasLabel = rate.Label.Length > 0
            let date = hasLabel && labelled[rate.Label].Count() == 1 ? null : Invariant($"{rate.Start:uuuu-MM-dd}")
            select new FileChoice(rate.Summary, hasLabel ? ("label", rate.Label) : ("name", rate.Title), ("date", date)),
        ];
    }
}

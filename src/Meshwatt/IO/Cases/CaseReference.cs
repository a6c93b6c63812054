using System.Globalization;
using System.Text;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;

namespace Meshwatt.IO.Cases;

/// <summary>The key tables of the case reference, in Markdown.</summary>
internal static class CaseReference
{
    public static string Write()
    {
        var text = new StringBuilder();
        var records = new List<RecordShape>();
        Collect(RecordShape.Of(typeof(Site)), records);
        string Link(string words) =>
            records.Aggregate(words, (linked, record) =>
                $" {linked}".Replace($" {record.Expects}", $" [{record.Name}](#{record.Name}) keys", StringComparison.Ordinal)[1..]
            );
        void Table(string title, string? introduction, IEnumerable<RecordKey> keys, object defaults)
        {
            text.Append("\n### " + title + "\n").Append(introduction is null ? "" : $"\n{introduction}\n");
            string[] rows =
            [
                .. keys.Select(key => $"| `{key.Name}` | {Link(key.Shape.Expects)} | {Default(key, defaults)} | {key.Attribute.Help} |\n"),
            ];
            text.Append(rows.Length == 0 ? "" : "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n").AppendJoin("", rows);
        }

        text.Append("\n## Keys\n");
        foreach (var record in records.Where(record => record.TechnologyType is null))
        {
            Table(record.Name, record.Type == typeof(Site) ? "The keys at the top of a case." : null, record.Keys, record.Defaults());
        }

        // Keys that many types share are listed once.
        var types = TechnologyShape.Types;
        var common = RecordShape.Of(typeof(Technology)).Keys;
        var stores = types.Where(type => type.Defaults() is Technology { Store: not null }).ToList();
        var storage = stores[0].Keys.Except(common).Where(key => stores.All(store => store.Keys.Contains(key))).ToList();
        text.Append("\n## Technologies\n");
        Table(
            "Every type",
            "A technology's size is its output in kW (electric for generators), or kWh for storage.",
            common,
            types[0].Defaults()
        );
        Table("Every type of storage", null, storage, stores[0].Defaults());
        foreach (var type in types)
        {
            Table(type.Name, type.TechnologyType!.Help, type.Keys.Except(common).Except(storage), type.Defaults());
        }

        return text.ToString();
    }

    private static string Default(RecordKey key, object defaults) =>
        key.Attribute.Required ? "required"
        : key.Default(defaults) is { } value ? $"`{value.ToJsonString().Trim('"').Replace(",", ", ", StringComparison.Ordinal)}`"
        : "";

    private static void Collect(Shape shape, List<RecordShape> records)
    {
        if (shape is RecordShape record)
        {
            if (records.Contains(record))
            {
                return;
            }

            records.Add(record);
        }

        foreach (var part in shape.Parts)
        {
            Collect(part, records);
        }
    }
}

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Shapes;

namespace Meshwatt;

/// <summary>
/// The JSON Schema with which editors complete and check a case. It knows keys and ranges; names and files are left to the reader.
/// </summary>
public static class CaseSchema
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The schema, in the dialect of draft 2020-12.</summary>
    public static string Write()
    {
        var definitions = new SchemaDefinitions();
        var schema = RecordShape.Of(typeof(Site)).Definition(definitions);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "Meshwatt case, format 1");
        var keys = schema["properties"]!;
        keys["format"]!["const"] = 1;
        foreach (var (key, type, help) in CaseReader.IgnoredKeys)
        {
            keys[key] = new JsonObject { ["type"] = type, ["description"] = help };
        }

        schema["$defs"] = definitions.All;
        return schema.ToJsonString(Layout) + "\n";
    }
}

using Meshwatt.IO;
using Meshwatt.IO.Json;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Checking;

/// <summary>What <c>check</c> prints of a file that is no case.</summary>
internal static class FileReport
{
    public static IEnumerable<Section> Summary(string path, FileFacts file)
    {
        yield return new($"{path}: {file.Kind}", [new Facts([.. file.Facts.Select(fact => new Fact(fact.Label, fact.Text))])]);
        if (file.Warnings.Count > 0)
        {
            yield return new("Warnings", [new Bullets(file.Warnings)]);
        }
    }

    public static string Json(string path, FileFacts file) =>
        ResultJsonWriter.Document(json =>
        {
            json.Number("format", 1);
            json.Text("command", "check");
            json.Text("file", path);
            json.Text("kind", file.Kind);
            foreach (var fact in file.Facts)
            {
                if (fact.Number is { } number)
                {
                    json.Number(fact.Key, number, ResultFormat.Fine);
                }
                else
                {
                    json.Text(fact.Key, fact.Text);
                }
            }

            json.Texts("warnings", file.Warnings);
        });
}

using Meshwatt.IO.Cases;

namespace Meshwatt.Results;

/// <summary>What it takes to repeat a study.</summary>
/// <param name="Case">Null where the study has no one case.</param>
/// <param name="Files">Every file that was read.</param>
internal sealed record Provenance(CaseInputs? Case, IReadOnlyList<FileHash> Files)
{
    /// <summary>As it would be typed in the case's folder; null where no command was given.</summary>
    public string? Command { get; init; }

    /// <summary>Null where they are not known.</summary>
    public PlanOptions? Options { get; init; }

    public static Provenance? Of(CaseInputs? inputs) => inputs is null ? null : new(inputs, inputs.Files());

    public static void Write(ResultJsonWriter json, Provenance? inputs)
    {
        if (inputs is { Files.Count: > 0 })
        {
            json.Object("inputs", () =>
            {
                json.Text("command", inputs.Command);
                if (inputs.Case is { Source: { } source } read)
                {
                    json.Texts("set", source.Overrides);
                    json.Text("scenario", source.Scenario);
                    json.Texts("set_last", source.Finally);
                    var values = CaseInputs.Stated(read.Written).ToList();
                    json.Object("values", () => values.ForEach(value => json.Text(value.Key, value.Value)));
                }

                json.Objects("files", inputs.Files, file =>
                {
                    json.Text("path", file.Path);
                    json.Number("bytes", file.Bytes);
                    json.Text("sha256", file.Sha256);
                });
            });
        }
    }
}

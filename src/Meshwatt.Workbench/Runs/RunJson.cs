using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Workbench.Runs;

/// <summary>The JSON of runs: on disk, in the API, and between the server and its commands.</summary>
internal static class RunJson
{
    public static JsonSerializerOptions Lines { get; } =
        Configure(new() { TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NameBlocks } } });

    public static JsonSerializerOptions Files { get; } = new(Lines) { WriteIndented = true };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        (options.PropertyNamingPolicy, options.NumberHandling) = (JsonNamingPolicy.SnakeCaseLower, JsonNumberHandling.Strict);
        (options.RespectNullableAnnotations, options.RespectRequiredConstructorParameters) = (true, true);
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
        return options;
    }

    private static void NameBlocks(JsonTypeInfo type)
    {
        if (type.Type == typeof(Block))
        {
            type.PolymorphismOptions = new()
            {
                TypeDiscriminatorPropertyName = "kind",
                DerivedTypes =
                {
                    new(typeof(Paragraph), "paragraph"),
                    new(typeof(Bullets), "bullets"),
                    new(typeof(Facts), "facts"),
                    new(typeof(Table), "table"),
                },
            };
        }
    }
}

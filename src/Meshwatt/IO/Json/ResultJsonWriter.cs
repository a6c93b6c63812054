using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Meshwatt.Results;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt.IO.Json;

/// <summary>Writes JSON whose numbers are finite and free of solver noise.</summary>
internal sealed class ResultJsonWriter
{
    private static readonly JsonWriterOptions Readable = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions SnakeCase = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new NumberConverter() },
    };

    private readonly Utf8JsonWriter writer;

    private ResultJsonWriter(Utf8JsonWriter writer) => this.writer = writer;

    /// <summary>The text of one object.</summary>
    public static string Document(Action<ResultJsonWriter> members)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Readable))
        {
            writer.WriteStartObject();
            members(new(writer));
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }

    /// <summary>Writes null for a number that is missing or not finite.</summary>
    public void Number(string name, double? value, int decimals = Usual)
    {
        writer.WritePropertyName(name);
        Value(writer, value, decimals);
    }

    /// <summary>Leaves out a number that does not apply.</summary>
    public void Optional(string name, double? value)
    {
        if (value is not null)
        {
            Number(name, value);
        }
    }

    public void Text(string name, string? value) => writer.WriteString(name, value);

    public void Flag(string name, bool value) => writer.WriteBoolean(name, value);

    public void Texts(string name, IEnumerable<string> values) => Array(name, values, writer.WriteStringValue);

    public void Numbers(string name, IEnumerable<double> values) => Array(name, values, value => Value(writer, value, Usual));

    /// <summary>A long list of finite numbers, on one line.</summary>
    public void Series(string name, IEnumerable<double> values)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue($"[{string.Join(',', values.Select(value => Invariant($"{Clean(value):0.######}")))}]");
    }

    /// <summary>A field for each property of a plain record, under its name in snake case.</summary>
    public void Fields(object record)
    {
        foreach (var property in record.GetType().GetProperties())
        {
            writer.WritePropertyName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
            Write(property.GetValue(record));
        }
    }

    /// <summary>Fields of another document, as they are.</summary>
    public void Copy(IEnumerable<JsonProperty> fields)
    {
        foreach (var field in fields)
        {
            field.WriteTo(writer);
        }
    }

    public void Object(string name, Action members)
    {
        writer.WriteStartObject(name);
        members();
        writer.WriteEndObject();
    }

    /// <summary>An array that holds one object for each item.</summary>
    public void Objects<T>(string name, IEnumerable<T> items, Action<T> members) => Array(name, items, item =>
        {
            writer.WriteStartObject();
            members(item);
            writer.WriteEndObject();
        });

    /// <summary>An object that holds one object for each item.</summary>
    public void Map<T>(string name, IEnumerable<T> items, Func<T, string> key, Action<T> members) =>
        Object(name, () => Members(items, key, members));

    /// <summary>The same, two levels deep.</summary>
    public void Map<T>(string name, IEnumerable<T> items, Func<T, string> outer, Func<T, string> inner, Action<T> members) =>
        Map(name, items.GroupBy(outer), group => group.Key, group => Members(group, inner, members));

    /// <summary>The serialiser's start-up would slow a small study by a twentieth, so the usual values are written directly.</summary>
    private void Write(object? value)
    {
        switch (value)
        {
            case null or double:
                Value(writer, (double?)value, Usual);
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case IEnumerable<string> texts:
                Items(texts, writer.WriteStringValue);
                break;
            case IReadOnlyDictionary<string, string> named:
                writer.WriteStartObject();
                named.ToList().ForEach(entry => Text(entry.Key, entry.Value));
                writer.WriteEndObject();
                break;
            default:
                JsonSerializer.Serialize(writer, value, SnakeCase);
                break;
        }
    }

    private void Members<T>(IEnumerable<T> items, Func<T, string> key, Action<T> members)
    {
        foreach (var item in items)
        {
            Object(key(item), () => members(item));
        }
    }

    private void Array<T>(string name, IEnumerable<T> values, Action<T> write)
    {
        writer.WritePropertyName(name);
        Items(values, write);
    }

    private void Items<T>(IEnumerable<T> values, Action<T> write)
    {
        writer.WriteStartArray();
        foreach (var value in values)
        {
            write(value);
        }

        writer.WriteEndArray();
    }

    private static void Value(Utf8JsonWriter writer, double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            writer.WriteNullValue();
        }
        else if (Math.Abs(number) < 1e15)
        {
            // A decimal prints without an exponent.
            writer.WriteNumberValue((decimal)Clean(number, decimals));
        }
        else
        {
            writer.WriteNumberValue(number);
        }
    }

    private sealed class NumberConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => Value(writer, value, Usual);
    }
}

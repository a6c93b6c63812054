using System.Text;

namespace Meshwatt.Reports;

/// <summary>One of the files that <c>--out</c> holds for a result. Nothing is worked out until it is written.</summary>
public sealed class ReportFile
{
    private const int BufferSize = 1 << 14;

    private readonly Action<Stream> write;

    internal ReportFile(string name, Action<Stream> write) => (Name, this.write) = (name, write);

    /// <summary>Its name, such as <c>report.html</c>.</summary>
    public string Name { get; }

    /// <summary>Writes it, and leaves the stream open. Text is UTF-8, without a byte-order mark.</summary>
    public void WriteTo(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        write(stream);
    }

    /// <summary>What it holds, for any file but the workbook.</summary>
    public string ToText()
    {
        using var bytes = new MemoryStream();
        write(bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    internal static ReportFile OfText(string name, Action<TextWriter> write) => new(name, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    internal static ReportFile OfText(string name, Func<string> text) => OfText(name, writer => writer.Write(text()));
}

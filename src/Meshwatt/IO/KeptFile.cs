namespace Meshwatt.IO;

/// <summary>A file's bytes in a snapshot. A large one is kept compressed, and unpacked again if no reader still holds it.</summary>
internal sealed class KeptFile
{
    private const int MostPlainBytes = 32 << 20;
    private const int PartBytes = 1 << 20;

    private readonly ArraySegment<byte> plain;
    private readonly Squeezed[] parts = [];
    private readonly WeakReference<byte[]?> unpacked = new(null);

    public KeptFile(ArraySegment<byte> bytes)
    {
        if (bytes.Count <= MostPlainBytes)
        {
            plain = bytes;
            return;
        }

        parts = new Squeezed[((bytes.Count - 1) / PartBytes) + 1];
        for (var part = 0; part < parts.Length; part++)
        {
            var rest = bytes.AsSpan(part * PartBytes);
            parts[part] = Squeezed.Of(rest[..Math.Min(rest.Length, PartBytes)]);
        }

        unpacked.SetTarget(bytes.Count == bytes.Array!.Length ? bytes.Array : null);
    }

    public ArraySegment<byte> Bytes => parts.Length == 0 ? plain : Unpacked();

    private byte[] Unpacked()
    {
        if (unpacked.TryGetTarget(out var held))
        {
            return held;
        }

        var bytes = LargeArray.Of<byte>(parts.Sum(part => part.Length));
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part].CopyTo(bytes.AsSpan(part * PartBytes));
        }

        unpacked.SetTarget(bytes);
        return bytes;
    }
}

using System.Buffers;
using System.IO.Compression;

namespace Meshwatt.IO;

/// <summary>Compressed bytes.</summary>
/// <param name="Length">Of the bytes before they were compressed.</param>
internal sealed record Squeezed(byte[] Bytes, int Length)
{
    public static Squeezed Of(ReadOnlySpan<byte> plain)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(plain.Length));
        return BrotliEncoder.TryCompress(plain, buffer.Memory.Span, out var length, quality: 1, window: 16)
            ? new(buffer.Memory[..length].ToArray(), plain.Length)
            : throw new InvalidOperationException("Some text could not be packed.");
    }

    public void CopyTo(Span<byte> plain)
    {
        if (!BrotliDecoder.TryDecompress(Bytes, plain, out _))
        {
            throw new InvalidOperationException("Some text could not be unpacked.");
        }
    }
}

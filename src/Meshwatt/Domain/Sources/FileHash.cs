namespace Meshwatt.Domain;

/// <summary>A file that was read. Its path starts from the case's folder.</summary>
public sealed record FileHash(string Path, long Bytes, string Sha256);

namespace Meshwatt.Domain;

/// <summary>How one series of a case was read from its file.</summary>
internal sealed record FileRead(string Key, string File, string How);

namespace Meshwatt.Domain;

/// <summary>How an input was worked out, with the defaults that shaped it.</summary>
/// <param name="Key">A short label, such as "Yield pv".</param>
/// <param name="Text">The facts in words.</param>
internal sealed record Assumption(string Key, string Text);

namespace Meshwatt.IO;

/// <summary>What was made of a meter, price, weather, tariff or network file.</summary>
/// <param name="Kind">What the file is, such as "EPW weather file".</param>
/// <param name="Facts">Its period, step, unit, totals and the like.</param>
/// <param name="Warnings">What was filled, guessed or left out.</param>
internal sealed record FileFacts(string Kind, IReadOnlyList<FileFact> Facts, IReadOnlyList<string> Warnings);

/// <summary>One thing about a file.</summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Label">Its name in the terminal.</param>
/// <param name="Text">Its value in words, with the unit.</param>
/// <param name="Number">Its value in JSON, where that is a number.</param>
internal sealed record FileFact(string Key, string Label, string Text, double? Number = null);

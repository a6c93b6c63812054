using Meshwatt.Results;

namespace Meshwatt.IO;

/// <summary>What was made of a meter, price, weather, tariff or network file.</summary>
/// <param name="Kind">What the file is, such as "EPW weather file".</param>
/// <param name="Facts">Its period, step, unit, totals and the like.</param>
/// <param name="Warnings">What was filled, guessed or left out.</param>
internal sealed record FileFacts(string Kind, IReadOnlyList<FileFact> Facts, IReadOnlyList<string> Warnings);

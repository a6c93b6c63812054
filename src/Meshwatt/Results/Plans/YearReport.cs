namespace Meshwatt.Results;

/// <summary>A design made on sampled days, run through every step of the horizon.</summary>
/// <param name="Cost">The yearly total, capital included.</param>
/// <param name="UnservedKwh">All load that is not served, priced or not.</param>
/// <param name="Co2Kg">The year's emissions.</param>
/// <param name="AddedDays">The dates that failed and were added to the sample.</param>
/// <param name="Ac">The exact power flow of that run.</param>
internal sealed record YearReport(double Cost, double UnservedKwh, double Co2Kg, IReadOnlyList<string> AddedDays, AcReport Ac);

namespace Meshwatt.Results;

/// <summary>The windows of a rolling run. Each has a bound of its own, and the run has none.</summary>
/// <param name="Windows">How many.</param>
/// <param name="LookAheadHours">How far each looked beyond what it kept.</param>
/// <param name="WorstGap">The widest of their gaps.</param>
/// <param name="Unproved">How many ended before the gap asked for.</param>
internal sealed record RollingReport(int Windows, double LookAheadHours, double WorstGap, int Unproved);

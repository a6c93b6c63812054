namespace Meshwatt.Results;

/// <summary>Totals over the weighted steps. <paramref name="LossKwh"/> is that of lines and transformers.</summary>
internal sealed record EnergyTotals(
    double ImportKwh,
    double ExportKwh,
    double LossKwh,
    double PipeLossKwh,
    double FuelKwh,
    double UnservedKwh
);

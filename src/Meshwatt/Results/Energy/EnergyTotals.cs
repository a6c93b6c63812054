namespace Meshwatt.Results;

/// <summary>Totals over the weighted steps. <see cref="LossKwh"/> is that of lines and transformers.</summary>
public sealed record EnergyTotals
{
    internal EnergyTotals(double importKwh, double exportKwh, double lossKwh, double pipeLossKwh, double fuelKwh, double unservedKwh) =>
        (ImportKwh, ExportKwh, LossKwh, PipeLossKwh, FuelKwh, UnservedKwh) = (
            importKwh,
            exportKwh,
            lossKwh,
            pipeLossKwh,
            fuelKwh,
            unservedKwh
        );

    public double ImportKwh { get; internal init; }

    public double ExportKwh { get; internal init; }

    public double LossKwh { get; internal init; }

    public double PipeLossKwh { get; internal init; }

    public double FuelKwh { get; internal init; }

    public double UnservedKwh { get; internal init; }
}

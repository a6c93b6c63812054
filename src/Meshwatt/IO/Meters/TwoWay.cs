namespace Meshwatt.IO.Meters;

/// <summary>The registers of a meter that counts both ways.</summary>
internal static class TwoWay
{
    public enum Side
    {
        Import,
        Export,
        Net,
    }

    public static Side? SideCalled(string? column) =>
        column?.Trim().ToUpperInvariant() switch
        {
            "IMPORT" => Side.Import,
            "EXPORT" => Side.Export,
            "NET" => Side.Net,
            _ => null,
        };

    /// <summary>
    /// The side that is asked for. Otherwise the import, which carries the export so that it can be taken off or reported.
    /// </summary>
    public static Readings Join(Readings? import, Readings? export, Side? wanted, Purpose purpose)
    {
        var file = (import ?? export)!.File;
        if (export is not null && Array.Exists(export.Values, value => value < 0) && !Array.Exists(export.Values, value => value > 0))
        {
            export = export with
            {
                Values = LargeArray.Of(export.Values.Length, row => Math.Abs(export.Values[row])),
                Doubts = [.. export.Doubts, "its export is written below 0, and is taken as what went to the grid"],
            };
        }

        return wanted switch
        {
            Side.Export => export ?? throw new BadInputException($"{file} holds no export; remove column"),
            _ when import is null => wanted is null && purpose is Purpose.Any or Purpose.Power
                ? export!
                : throw new BadInputException($"{file} holds only export; name the file with the import, or add column: export"),
            null when export is not null && purpose is Purpose.Power or Purpose.Rate or Purpose.Number => throw new ChoiceException(
                file,
                "column",
                ["import", "export"]
            ),
            _ => import with
            {
                Kind = import.Kind == "table" ? "meter download" : import.Kind,
                IsMeter = true,
                Export = wanted == Side.Import ? null : export,
            },
        };
    }
}

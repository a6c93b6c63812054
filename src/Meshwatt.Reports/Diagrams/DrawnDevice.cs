using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Diagrams;

/// <summary>A piece of equipment in a diagram. Its <paramref name="Role"/> chooses the symbol.</summary>
internal sealed record DrawnDevice(string Name, string Role, string Colour, string Size, bool IsNew)
{
    /// <summary>How much of <see cref="Size"/> is new, where that is only a part.</summary>
    public string? Added { get; init; }

    public static bool IsThere(PlannedSize size) => size.Kw > 1e-3 || size.Kwh > 1e-3;

    /// <param name="size">The equipment.</param>
    /// <param name="palette">The report's colours.</param>
    /// <param name="isBuiltNow">In an expansion, whether this stage adds to it.</param>
    public static DrawnDevice Of(PlannedSize size, Palette palette, bool? isBuiltNow = null)
    {
        var (whole, added, unit) = size.Kwh is { } kwh
            ? (Round(kwh), Round(size.NewKwh ?? 0), "kWh")
            : (Round(size.Kw), Round(size.NewKw), "kW");
        var isNew = isBuiltNow ?? SizeSection.IsBought(size);
        return new(size.Technology, palette.RoleOf(size.Technology).ToString(), palette[size.Technology], $"{whole} {unit}", isNew)
        {
            Added = isBuiltNow is null && isNew && added != whole ? added : null,
        };
    }

    public static string Round(double value) => Amount(Math.Round(value, value < 10 ? 1 : 0));
}

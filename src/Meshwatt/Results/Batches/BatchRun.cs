using System.Globalization;

namespace Meshwatt.Results;

/// <summary>One run of a batch: a plan, or why there is none.</summary>
internal sealed record BatchRun(string Name, IReadOnlyList<Setting> Values, SavedPlan? Plan, Exception? Failure);

/// <summary>A key of the case and its value, as written after <c>--set</c>.</summary>
internal sealed record Setting(string Key, string Text)
{
    /// <summary>The key without the section at its top, where that leaves a name and a key.</summary>
    public string ShortKey => Key.Split('.', 3) is [_, var name, var rest] ? $"{name}.{rest}" : Key;

    /// <summary>The value, where it is a number or a percentage.</summary>
    public double? Number => Text.EndsWith('%') ? Parse(Text[..^1]) / 100 : Parse(Text);

    public override string ToString() => $"{Key}={Text}";

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}

/// <summary>Two values of a key, at only one of which the plan buys a technology.</summary>
/// <param name="Technology">Its name.</param>
/// <param name="Key">The key.</param>
/// <param name="Enters">Whether it is bought at the higher value.</param>
/// <param name="From">The lower value.</param>
/// <param name="To">The higher value.</param>
internal sealed record BreakEven(string Technology, string Key, bool Enters, double From, double To);

/// <summary>What a front trades against cost.</summary>
internal enum Tradeoff
{
    Co2,
    RenewableShare,
    IslandHours,
}

/// <summary>The command that made a batch.</summary>
internal enum BatchKind
{
    Compare,
    Sweep,
    Pareto,
    Alternatives,
}

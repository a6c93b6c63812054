using System.Globalization;

namespace Meshwatt.Results;

/// <summary>One run of a batch: a plan, or why there is none.</summary>
public sealed record BatchRun
{
    internal BatchRun(string name, IReadOnlyList<Setting> values, SavedPlan? plan, Exception? failure) =>
        (Name, Values, Plan, Failure) = (name, values, plan, failure);

    public string Name { get; internal init; }

    public IReadOnlyList<Setting> Values { get; internal init; }

    public SavedPlan? Plan { get; internal init; }

    public Exception? Failure { get; internal init; }
}

/// <summary>A key of the case and its value, as written after <c>--set</c>.</summary>
public sealed record Setting(string Key, string Text)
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
public sealed record BreakEven
{
    internal BreakEven(string technology, string key, bool enters, double from, double to) =>
        (Technology, Key, Enters, From, To) = (technology, key, enters, from, to);

    /// <summary>Its name.</summary>
    public string Technology { get; internal init; }

    /// <summary>The key.</summary>
    public string Key { get; internal init; }

    /// <summary>Whether it is bought at the higher value.</summary>
    public bool Enters { get; internal init; }

    /// <summary>The lower value.</summary>
    public double From { get; internal init; }

    /// <summary>The higher value.</summary>
    public double To { get; internal init; }
}

/// <summary>What a front trades against cost.</summary>
public enum Tradeoff
{
    Co2,
    RenewableShare,
    IslandHours,
}

/// <summary>The command that made a batch.</summary>
public enum BatchKind
{
    Compare,
    Sweep,
    Pareto,
    Alternatives,
}

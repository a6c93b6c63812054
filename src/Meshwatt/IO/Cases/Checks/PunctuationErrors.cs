namespace Meshwatt.IO.Cases.Checks;

/// <summary>Slips of YAML's punctuation that turn a value into a key.</summary>
internal static class PunctuationErrors
{
    /// <summary>Explains an unknown key that came from such a slip; null for any other.</summary>
    public static string? InKey(string key) =>
        key.Split(':', 2) switch
        {
            [{ Length: > 0 } name, { Length: > 0 } value] =>
                $"{Wording.Quote(key)} is read as one word; put a space after the colon, as in {Wording.Quote($"{name}: {value}")}",
            _ => null,
        };

    /// <summary>Explains the digits that a comma inside braces cut off from their number; null for any other key.</summary>
    public static string? InNumber(Spot entry) =>
        entry.Node.IsBlank
        && entry.Key is [>= '0' and <= '9', ..]
        && entry.Key.All(letter => char.IsAsciiDigit(letter) || letter is '.' or '%')
            ? $"a comma cuts {Wording.Quote(entry.Key)} off from the number before it; "
                + "write numbers as 1234.5, with a decimal point and no thousands separator"
            : null;
}

using System.Runtime.CompilerServices;

namespace Meshwatt;

/// <summary>Holds an option that a program gives to its range.</summary>
internal static class OptionRange
{
    /// <exception cref="ArgumentOutOfRangeException">It does not hold.</exception>
    public static void Require(bool holds, object? value, string expected, [CallerArgumentExpression(nameof(value))] string option = "")
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(option, value, $"{option} must be {expected}.");
        }
    }
}

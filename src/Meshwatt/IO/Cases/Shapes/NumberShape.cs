using System.Text.Json.Nodes;
using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Shapes;

internal sealed class NumberShape(Allowed allow, bool isWhole = false) : Shape
{
    /// <summary>Solvers take numbers much above this for infinity.</summary>
    public const double Largest = 1e15;

    public override string Expects => allow == Allowed.ZeroOrOne ? Range : $"{(isWhole ? "a whole number" : "a number")} {Range}".TrimEnd();

    /// <summary>The allowed values in words; empty where all are.</summary>
    public string Range =>
        allow switch
        {
            Allowed.NotNegative => "from 0 up",
            Allowed.Positive or Allowed.Ratio => "above 0",
            Allowed.Share => "from 0 to 1",
            Allowed.PositiveShare => "above 0 and up to 1",
            Allowed.Rate => "between -1 and 1",
            Allowed.Growth => "above -1 and up to 1",
            Allowed.ZeroOrOne => "0 or 1",
            _ => "",
        };

    private bool IsFraction => allow is Allowed.Share or Allowed.PositiveShare or Allowed.Rate or Allowed.Growth;

    private bool TakesPercent => IsFraction || allow == Allowed.Ratio;

    private NumberLimits Limits
    {
        get
        {
            var least = allow is Allowed.Rate or Allowed.Growth ? -1 : 0;
            return new()
            {
                Min = allow == Allowed.Any ? null : least,
                ExcludesMin = !Allows(least),
                Max = Allows(2) ? null : 1,
                ExcludesMax = !Allows(1),
                IsWhole = isWhole || allow == Allowed.ZeroOrOne,
                TakesPercent = TakesPercent,
            };
        }
    }

    public bool Allows(double value) =>
        Math.Abs(value) <= Largest
        && allow switch
        {
            Allowed.NotNegative => value >= 0,
            Allowed.Positive or Allowed.Ratio => value > 0,
            Allowed.Share => value is >= 0 and <= 1,
            Allowed.PositiveShare => value is > 0 and <= 1,
            Allowed.Rate => value is > -1 and < 1,
            Allowed.Growth => value is > -1 and <= 1,
            Allowed.ZeroOrOne => value is 0 or 1,
            _ => true,
        };

    public override object Read(Spot spot, Binding binding) => isWhole ? (int)Number(spot) : (object)Number(spot);

    public double Number(Spot spot)
    {
        var text = TextOf(spot);

        // Moving the exponent gives exactly the number that the fraction would, which dividing by 100 does not.
        var isPercent = TakesPercent && text.EndsWith('%');
        if (Numerals.Plain(isPercent ? text[..^1].TrimEnd() + "e-2" : text) is not { } value)
        {
            throw Mismatch(spot, RemedyFor(text));
        }

        if (Math.Abs(value) > (isWhole ? int.MaxValue : Largest))
        {
            throw Mismatch(spot, "that is too large to compute with, so check its unit, or leave out a limit that does not apply");
        }

        if (Allows(value) && (!isWhole || double.IsInteger(value)))
        {
            return value;
        }

        var looksLikePercent = IsFraction && !isPercent && Allows(value / 100);
        throw Mismatch(spot, looksLikePercent ? Invariant($"write {value / 100:G12} or {value}%") : null);
    }

    private static string RemedyFor(string text)
    {
        if (text.EndsWith('%'))
        {
            return "it is not a share, so write it without %";
        }

        if (text.TrimStart('+', '-', '.').ToUpperInvariant() is "INF" or "INFINITY" or "NAN")
        {
            return "give a finite number, or leave out a limit that does not apply";
        }

        var hours = text.Split(':') is [{ Length: 1 or 2 } hour, { Length: 2 } minute]
            ? Numerals.Plain(hour) + (Numerals.Plain(minute) / 60)
            : null;
        return hours is null
            ? "write digits alone, as in 1234.5, with a decimal point and no unit or thousands separator"
            : Invariant($"if that is a time, write it in hours, as {hours:0.####}");
    }

    public override JsonObject Schema(SchemaDefinitions definitions)
    {
        var limits = Limits;
        var number = OfType(limits.IsWhole ? "integer" : "number");
        if (limits.Min is { } least)
        {
            number[limits.ExcludesMin ? "exclusiveMinimum" : "minimum"] = least;
        }

        if (limits.Max is { } most)
        {
            number[limits.ExcludesMax ? "exclusiveMaximum" : "maximum"] = most;
        }

        return TakesPercent
            ? AnyOf(number, definitions.Refer("percent", () => new() { ["type"] = "string", ["pattern"] = @"^[-+]?[0-9]*\.?[0-9]+ ?%$" }))
            : number;
    }

    protected override ValueFormat Describe() => new(ValueKind.Number, Expects) { Limits = Limits };
}

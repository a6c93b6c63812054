namespace Meshwatt.IO.Meters.Espi;

/// <summary>The readings of one quantity at one meter of a Green Button feed.</summary>
/// <param name="File">The file as messages name it.</param>
/// <param name="Type">What they measure.</param>
/// <param name="Meter">The address of the usage point; null where the links do not tell.</param>
/// <param name="Rows">Each with its start, in the order of time.</param>
/// <param name="LocalTime">The fields of the meter's LocalTimeParameters.</param>
internal sealed record GreenButtonChannel(
    string File,
    GreenButtonType Type,
    string? Meter,
    GreenButtonFeed.Row[] Rows,
    IReadOnlyDictionary<string, string>? LocalTime
)
{
    /// <summary>Whether the feed has ReadingTypes, but ties none to these readings.</summary>
    public bool IsUntied { get; init; }

    public long Start => Rows[0].Start!.Value;

    public long End => Rows[^1].Start!.Value + (Rows[^1].Length ?? 0);

    public Readings Read(ReadingKeys keys)
    {
        if (Problem(keys) is { } problem)
        {
            throw new BadInputException(File, Rows[0].Line, problem);
        }

        var stamps = new Stamps([.. Rows.Select(row => row.Start!.Value)])
        {
            Offsets = [.. Enumerable.Repeat(0, Rows.Length)],
            Lengths = Array.TrueForAll(Rows, row => row.Length is not null) ? [.. Rows.Select(row => row.Length!.Value)] : null,
            Marks = StampMarks.Start,
            SiteClock = LocalTime is null ? null : GreenButtonClock.Of(LocalTime, Start, End),
        };
        double[] values = [.. Rows.Select(row => row.Quality == Quality.Failed ? double.NaN : row.Value * Type.Factor!.Value)];
        var readings = new Readings(File, "Green Button XML", Type.Heading, values, [.. Rows.Select(row => row.Line)], stamps)
        {
            UnitText = Type.Unit?.Name,
            IsGas = Type.Commodity == Commodity.Gas,
            IsMeter = true,
            Doubts = [.. Doubts()],
        };
        return Type.IsRegister && keys.Cumulative is null ? Rises(readings) : readings;
    }

    private string? Problem(ReadingKeys keys) =>
        this switch
        {
            { Type.Factor: null } =>
                "the ReadingType of these readings has no valid powerOfTenMultiplier; download the feed again, or as CSV",
            { Type: { StatesUnit: true, Unit: null } } =>
                $"these readings are in {Wording.Quote(Type.UnitName)}, which is no unit of energy, power or volume; "
                    + "download the usage, or as CSV",
            { IsUntied: true, Type.StatesUnit: false } =>
                "no one ReadingType is linked to these readings, so their unit is not known; download one meter at a time, or as CSV",
            { Type.StatesUnit: false } when keys.Unit is null =>
                "no ReadingType gives the unit of these readings; add unit beside the file, which for electricity is mostly Wh",
            _ when Array.TrueForAll(Rows, row => row.Quality == Quality.Failed) =>
                "every reading is marked as having failed the utility's checks; download the feed again once they are validated",
            _ => null,
        };

    private IEnumerable<string> Doubts()
    {
        if (Rows.Count(row => row.Quality == Quality.Failed) is > 0 and var failed)
        {
            yield return $"it marks {Wording.Count(failed, "reading")} as having failed the utility's checks, and each is taken as a gap";
        }

        if (Rows.Count(row => row.Quality == Quality.Estimated) is > 0 and var estimated)
        {
            yield return $"it marks {Wording.Count(estimated, "reading")} as estimated and not measured";
        }

        if (Type.IsExtreme)
        {
            yield return "it gives each interval's highest or lowest demand, which is taken as its mean; download the energy too";
        }

        if (Type.Flow == Flow.Total)
        {
            yield return "it adds import and export together, and all of that is taken as import";
        }
    }

    /// <summary>What a register gains from each reading's start to the next one's.</summary>
    private Readings Rises(Readings register)
    {
        var known = register.Only([.. Enumerable.Range(0, Rows.Length).Where(row => !double.IsNaN(register.Values[row]))]);
        if (known.Values.Length < 2)
        {
            throw register.At(0, "one reading of a register says nothing of the use; download a longer period");
        }

        double[] rises = [.. known.Values.Zip(known.Values.Skip(1), (before, after) => after - before)];
        int[] falls = Type.Flow == Flow.Net ? [] : [.. Enumerable.Range(0, rises.Length).Where(row => rises[row] < 0)];
        if (falls.Length > 1 && falls.Length > rises.Length / 50.0)
        {
            const string Doubt = "it is marked as a register, but its values often fall, so each is taken as the use of its interval";
            return register with { Doubts = [.. register.Doubts, Doubt] };
        }

        var most = rises.Max();
        foreach (var row in falls)
        {
            // A dial rolls over at a power of ten. Any other fall is a new meter, which hides the use of that interval.
            var rolled = rises[row] + Math.Pow(10, Math.Floor(Math.Log10(known.Values[row])) + 1);
            rises[row] = rolled <= 2 * most ? rolled : double.NaN;
        }

        var (times, starts) = (known.Stamps!.Clocks, known.Only([.. Enumerable.Range(0, rises.Length)]));
        return starts with
        {
            Values = rises,
            Stamps = starts.Stamps! with { Lengths = [.. times.Zip(times.Skip(1), (from, to) => to - from)] },
        };
    }
}

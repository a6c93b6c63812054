using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Columns in which a file says whether a row holds a reading.</summary>
internal static class RowMarks
{
    /// <summary>The words in the headings of such columns.</summary>
    public const string HeadingWords =
        "STATUS STATE QUALITY FLAG VALIDITY VALIDATION VALIDATIESTATUS QUALITÄT QUALITÉ STATUT ESTADO STATO " + "VALID INVALID MISSING";

    private const string Absent =
        "INVALID MISSING BAD UNGÜLTIG FEHLT FEHLEND GESTÖRT ONGELDIG ONTBREKEND INVALIDE MANQUANT MANQUANTE "
        + "MANCANTE INVÁLIDO PUUTTUU PUUTTUVA SAKNAS MANGLER";

    private const string Phrases = "NODATA NOVALUE NOREAD NOREADING NOTREAD NOTVALID NOTAVAILABLE GEENGEGEVENS KEINWERT KEINEDATEN";

    /// <summary>Columns of free text, in which only a label that says nothing else marks a row.</summary>
    private const string RemarkWords = "NOTE NOTES COMMENT COMMENTS REMARK REMARKS TYPE";

    /// <summary>Whether a column may hold such marks. German joins its words, as in <c>Datenstatus</c>.</summary>
    public static bool AreUnder(string heading) => IsStatus(heading) || Headings.Has(heading, RemarkWords);

    /// <summary>A heading above true and false, or 1 and 0.</summary>
    public static bool IsFlag(string heading) =>
        Unit.In(heading) is null && Unit.WordsOf(Headings.Spaced(heading)) is [.., "VALID" or "INVALID" or "MISSING"];

    /// <summary>Makes gaps of the rows that are marked invalid or missing, whatever number they hold.</summary>
    /// <param name="rows">The table's row for each reading.</param>
    public static Readings Apply(Readings readings, Table table, int column, CompactList<int> rows)
    {
        var heading = table.Header![column];
        var meanings = new Dictionary<string, Meaning>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        var (values, beside, count, first) = (readings.Values, new HashSet<int>(), 0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            var label = table[rows[i], column];
            if (!meanings.TryGetValue(label, out var meaning))
            {
                meanings[label] = meaning = MeaningOf(heading, label.ToString());
            }

            if (meaning == Meaning.NothingUsed && double.IsNaN(values[i]))
            {
                values[i] = 0;
            }
            else if (!double.IsNaN(values[i]) && (meaning == Meaning.NoReading || (meaning == Meaning.NoReadingIfZero && values[i] == 0)))
            {
                (values[i], first, count) = (double.NaN, count == 0 ? i : first, count + 1);
                beside.UnionWith([readings.Lines[Math.Max(i - 1, 0)], readings.Lines[Math.Min(i + 1, values.Length - 1)]]);
            }
        }

        if (count == values.Length)
        {
            throw readings.At(
                0,
                $"every row is marked as having no reading in {table.Describe(column)}; download the file again, or remove that column"
            );
        }

        return count == 0
            ? readings
            : readings with
            {
                BesideMarked = beside.Union(readings.BesideMarked ?? Enumerable.Empty<int>()).ToHashSet(),
                Doubts =
                [
                    .. readings.Doubts,
                    $"{table.Describe(column)} marks {Wording.Count(count, "row")} as having no reading, first with "
                        + $"{Wording.Quote(table[rows[first], column].ToString())} on line {readings.Lines[first]}; such rows are gaps",
                ],
            };
    }

    private static bool IsStatus(string heading) =>
        Headings.Has(heading, HeadingWords) || Headings.Stem(heading).EndsWith("STATUS", StringComparison.Ordinal);

    private static Meaning MeaningOf(string heading, string label)
    {
        if (!IsStatus(heading))
        {
            var gist = string.Concat(Unit.WordsOf(label).Except(["DATA", "READ", "READING", "VALUE"]));
            return Headings.Is(label, Phrases) || Headings.Is(gist, Absent) ? Meaning.NoReading : Meaning.Reading;
        }

        if (IsFlag(heading) && Headings.Is(label, Headings.Has(heading, "VALID") ? "FALSE NO N 0" : "TRUE YES Y 1"))
        {
            return Meaning.NoReading;
        }

        // A value that was estimated in place of a missing one is billed. A machine whose status is a fault really gives nothing.
        return Headings.Is(label, "NOCONSUMPTION GEENVERBRUIK") ? Meaning.NothingUsed
            : Headings.Is(label, Phrases) ? Meaning.NoReading
            : Headings.Has(label, Absent) && !Headings.Has(label, "ESTIMATED SUBSTITUTED INTERPOLATED FILLED NOT NO") ? Meaning.NoReading
            : Headings.Has(heading, "QUALITY VALIDITY VALIDATION") && Headings.Is(label, "N NULL ERROR FAULT FAULTY FAILED UNAVAILABLE")
                ? Meaning.NoReadingIfZero
            : Headings.Is(label, "NA") ? Meaning.NoReadingIfZero
            : Meaning.Reading;
    }

    private enum Meaning
    {
        Reading,
        NoReading,
        NoReadingIfZero,

        /// <summary>Fluvius leaves the value out where nothing was used.</summary>
        NothingUsed,
    }
}

namespace Meshwatt.IO.Meters;

/// <summary>Puts rows in the order of time, one for each.</summary>
internal static class RowOrder
{
    /// <summary>The rows by their times, and those with the same time in the order given.</summary>
    public static CompactList<int> Sorted(CompactList<int> rows, Func<int, long> time)
    {
        const long Places = 1 << 27;
        if (Enumerable.Range(0, rows.Count).Skip(1).All(i => time(rows[i]) >= time(rows[i - 1])))
        {
            return rows;
        }

        var keys = LargeArray.Of(rows.Count, i => (time(rows[i]) * Places) + i);
        Array.Sort(keys);
        return [.. keys.Select(key => rows[(int)(key & (Places - 1))])];
    }

    /// <summary>The same for readings with stamps. Those that are in order already are not copied.</summary>
    public static Readings Sorted(Readings rows) => rows.Only(Sorted([.. Enumerable.Range(0, rows.Values.Length)], rows.Stamps!.TimeOf));

    /// <summary>The most frequent of the lengths above 0, and of several the shortest; 0 if there is none.</summary>
    public static long Usual(int count, Func<int, long> length)
    {
        var counts = new Dictionary<long, int>();
        for (int i = 0, run; i < count; i += run)
        {
            var value = length(i);
            for (run = 1; i + run < count && length(i + run) == value; )
            {
                run++;
            }

            counts[value] = counts.GetValueOrDefault(value) + run;
        }

        return counts.Where(entry => entry.Key > 0).OrderBy(entry => (-entry.Value, entry.Key)).FirstOrDefault().Key;
    }

    /// <summary>Joins the rows that have the same instant, as the key <c>duplicates</c> says.</summary>
    /// <param name="rows">Sorted, with instants for stamps.</param>
    public static Readings Single(Readings rows, Duplicates? rule, ClockRules clock, bool hasZone, List<string> doubts)
    {
        var times = rows.Stamps!.Clocks;
        if (Enumerable.Range(1, times.Count - 1).All(row => times[row] != times[row - 1]))
        {
            return rows;
        }

        CompactList<int> firsts = [];
        for (var row = 0; row < times.Count; row++)
        {
            if (row == 0 || times[row] != times[row - 1])
            {
                firsts.Add(row);
            }
            else if (rule is null)
            {
                var count = Enumerable.Range(1, times.Count - 1).Count(other => times[other] == times[other - 1]);
                var remedy = rows.Difference?.Invoke(rows.Lines[row - 1], rows.Lines[row]) is var (column, value)
                    ? $"the rows differ in {Wording.Quote(column)}, so keep one series, "
                        + $"as in where: {{{Wording.Quote(column)}: {Wording.Quote(value)}}}, or add them up with duplicates: sum"
                    : "remove the extra rows, or add duplicates: first, last, sum or mean beside the file"
                        + (hasZone ? "" : ", or set time.zone if the clocks changed here");
                throw rows.At(
                    row,
                    Invariant($"{Clock.Show(clock.ClockAt(times[row]))} comes twice, ")
                        + "first on line "
                        + Invariant($"{rows.Lines[row - 1]}{(count > 1 ? $", and {count:N0} rows repeat a time in all" : "")}; ")
                        + Invariant($"{remedy}")
                );
            }
        }

        doubts.Add(
            $"times that come twice were joined by the rule duplicates: {rule!.Value.ToString().ToLowerInvariant()}, "
                + $"which took away {Wording.Count(times.Count - firsts.Count, "row")}"
        );
        double Joined(int from, int to) =>
            rule switch
            {
                Duplicates.First => rows.Values[Enumerable.Range(from, to - from).MinBy(row => rows.Lines[row])],
                Duplicates.Last => rows.Values[Enumerable.Range(from, to - from).MaxBy(row => rows.Lines[row])],
                Duplicates.Sum => rows.Values[from..to].Sum(),
                _ => rows.Values[from..to].Average(),
            };
        return rows.Only(firsts) with
        {
            Values = LargeArray.Of(firsts.Count, i => Joined(firsts[i], i + 1 < firsts.Count ? firsts[i + 1] : times.Count)),
        };
    }
}

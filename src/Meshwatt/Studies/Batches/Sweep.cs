using System.Text.RegularExpressions;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>Plans a case over the values of some of its keys.</summary>
internal sealed partial class Sweep(SweepOptions options)
{
    private const int MostRuns = 10_000;

    public BatchResult Run(CaseFile file, Batch batch)
    {
        var points = CheckedPoints(file, batch.Cancellation);
        var isOrdered = options.OneAtATime || options.Varied.Count == 1;
        var tour = isOrdered ? [.. Enumerable.Range(0, points.Count)] : Tour.Through(points);
        var runs = batch.RunAll([.. tour.Select(i => new RunOrder(Name(points[i]), file, points[i]))]);
        var asAsked = runs.Zip(tour).OrderBy(each => each.Second).Select(each => each.First);
        var result = Batch.Result(BatchKind.Sweep, file, [.. asAsked]) with
        {
            IsOneAtATime = options.OneAtATime,
            IsDrawn = options.Samples is not null,
        };
        BatchRun Further(Setting value) => batch.Run($"break-even, {Label(value)}", file, [value]) with { Name = Label(value) };
        return BreakEvenSearch.Add(result, options.BreakEven ? Further : null);
    }

    /// <summary>The points, once the case has been read with each key. It plans nothing.</summary>
    /// <exception cref="CaseException">A key or its values cannot be read, or do not fit the case.</exception>
    public IReadOnlyList<IReadOnlyList<Setting>> CheckedPoints(CaseFile file, CancellationToken cancellation)
    {
        var points = Points();
        options.Varied.ToList().ForEach(assignment => RefuseFraction(assignment, file));
        if (!cancellation.IsCancellationRequested)
        {
            SweptKeys.Check(file, points);
        }

        return points;
    }

    /// <exception cref="CaseException">A key or its values cannot be read.</exception>
    public IReadOnlyList<IReadOnlyList<Setting>> Points()
    {
        var axes = options.Varied.Select(Parse).ToList();
        if (axes.GroupBy(axis => axis.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Mistake(twice.Key, "this key is varied twice; give all its values in one list");
        }

        if (axes.Find(axis => axis.Key.Split('.')[0] == Scenario.Section) is { } idle)
        {
            throw Mistake(
                idle.Key,
                "a change to the scenarios does not reach a sweep's plans; "
                    + "vary the key of the case itself, with --scenario NAME to start from a scenario"
            );
        }

        if (options.OneAtATime && options.Samples is not null)
        {
            throw Mistake(axes[0].Key, "--samples changes every key at once; leave out either it or --one-at-a-time");
        }

        if (options.BreakEven && axes.Count > 1 && !options.OneAtATime)
        {
            throw Mistake(axes[1].Key, "--break-even follows one key at a time; add --one-at-a-time, or vary one key");
        }

        if (options.BreakEven && axes.Find(axis => !axis.HasNumbers) is { } lone)
        {
            throw Mistake(lone.Key, "--break-even looks between numbers; give two or more, as in 200,800");
        }

        var counts = axes.ConvertAll(axis => (double)axis.Values.Count);
        var combinations = options.OneAtATime ? counts.Sum() : counts.Aggregate(1.0, (product, count) => product * count);
        if ((options.Samples ?? combinations) > MostRuns)
        {
            var remedy = "give fewer values, or draw some with --samples";
            throw Mistake(axes[0].Key, Invariant($"that makes more than {MostRuns:N0} runs; {remedy}"));
        }

        return options.Samples is { } samples ? Drawn(axes, samples)
            : options.OneAtATime ? EachAlone(axes)
            : EveryCombination(axes);
    }

    /// <summary>The case as it is comes first.</summary>
    private static Setting[][] EachAlone(List<Axis> axes) =>
        [.. axes.SelectMany(axis => axis.Settings).Select(Setting[] (value) => [value]).Prepend([])];

    private static Setting[][] EveryCombination(List<Axis> axes)
    {
        Setting[][] points = [Array.Empty<Setting>()];
        foreach (var axis in axes)
        {
            points = [.. from point in points from value in axis.Settings select (Setting[])[.. point, value]];
        }

        return points;
    }

    private static CaseException Mistake(string key, string message) => new([new($"--vary {key}", 0, message)]);

    private static CaseException Ambiguous(string key, string number) =>
        Mistake(key, $"a comma in {Wording.Quote(number)} may be part of a number; {Commas.Remedy}, as in --vary '{key}=1, 500'");

    /// <summary>Only the case can tell whether <c>0,5</c> is a half: it may be, where the key's own value is a fraction.</summary>
    private static void RefuseFraction(string assignment, CaseFile file)
    {
        if (
            Fraction().Match(assignment) is { Success: true, Groups: [_, var key, var number] }
            && Numerals.Plain(file.Written().GetValueOrDefault(key.Value, "")) is > 0 and < 1
        )
        {
            throw Ambiguous(key.Value, number.Value);
        }
    }

    [GeneratedRegex(@"^\s*([^=]+?)\s*=\s*(0,(?!1\s*$)[0-9]+)\s*$")]
    private static partial Regex Fraction();

    private static string Text(double value) => Invariant($"{value:G10}");

    /// <summary>Splits at the commas that are outside brackets, so that a value may be a list or a map.</summary>
    private static List<string> Split(string text)
    {
        var (values, depth, from) = (new List<string>(), 0, 0);
        foreach (var (i, letter) in (text + ",").Index())
        {
            depth +=
                letter is '[' or '{' ? 1
                : letter is ']' or '}' ? -1
                : 0;
            if (letter == ',' && (depth == 0 || i == text.Length))
            {
                values.Add(text[from..i].Trim());
                from = i + 1;
            }
        }

        return values;
    }

    private static Axis Listed(string key, string text)
    {
        var values = Split(text);
        if (values.Contains(""))
        {
            throw Mistake(key, "one of the values is empty; write them as 1,2,3");
        }

        var isPlain = text.AsSpan().IndexOfAny('[', '{') < 0;
        return isPlain && Commas.InSteps(text) is { } number ? throw Ambiguous(key, number) : new(key, values);
    }

    [GeneratedRegex(@"^([^/,]+?)\.\.([^/,]+)(?:/([0-9]{1,9}))?$")]
    private static partial Regex Span();

    private string Name(IReadOnlyList<Setting> point) => point.Count == 0 ? "as it is" : string.Join(", ", point.Select(Label));

    /// <summary>With one key the value is enough, and with several the section at the top says little.</summary>
    private string Label(Setting value) => options.Varied.Count == 1 ? value.Text : $"{value.ShortKey}={value.Text}";

    private Axis Parse(string assignment)
    {
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var text])
        {
            throw Mistake(assignment, "the values are missing; write KEY=1,2,3, or KEY=1..5/9 for nine even steps");
        }

        var span = Span().Match(text);
        double? End(int group) => new Setting(key, span.Groups[group].Value).Number;
        if (!span.Success || End(1) is not { } low || End(2) is not { } high)
        {
            return Listed(key, text);
        }

        return Numerals.Plain(span.Groups[3].Value) switch
        {
            null when options.Samples is not null => new(key, []) { Range = (low, high) },
            >= 2 and <= MostRuns and var count => new(
                key,
                [.. Enumerable.Range(0, (int)count).Select(i => Text(low + ((high - low) * i / (count - 1))))]
            ),
            _ => throw Mistake(
                key,
                Invariant($"a range needs a number of values from 2 to {MostRuns:N0}, as in {low}..{high}/5, or --samples")
            ),
        };
    }

    /// <summary>
    /// A Latin hypercube: each key's range is cut into as many parts as there are samples, and each part is drawn once.
    /// The first key rises.
    /// </summary>
    private Setting[][] Drawn(List<Axis> axes, int count)
    {
        List<Setting> Column(Axis axis, int column)
        {
            var parts = Enumerable.Range(0, count).OrderBy(part => column == 0 ? 0 : Sampling.Scramble.Of(options.Seed, 2 * column, part));
            return [.. parts.Select(part => axis.At((part + Sampling.Scramble.Share(options.Seed, (2 * column) + 1, part)) / count))];
        }

        var columns = axes.Select(Column).ToList();
        return [.. Enumerable.Range(0, count).Select(row => columns.Select(column => column[row]).ToArray())];
    }

    private sealed record Axis(string Key, IReadOnlyList<string> Values)
    {
        public (double Low, double High)? Range { get; init; }

        public IEnumerable<Setting> Settings => Values.Select(value => new Setting(Key, value));

        /// <summary>Whether there are two to look between.</summary>
        public bool HasNumbers => Range is not null || Settings.Count(value => value.Number is not null) >= 2;

        /// <summary>The value at a share of the way through the range or the list.</summary>
        public Setting At(double share) =>
            new(Key, Range is var (low, high) ? Invariant($"{low + (share * (high - low)):G6}") : Values[(int)(share * Values.Count)]);
    }
}

using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Saved;

/// <summary>The design in a plan's <c>result.json</c>, for studies that run or test it.</summary>
internal sealed class SavedDesign
{
    private const int MaxMegabytes = 256;
    private const string Remedy = "give the result.json that `meshwatt plan --out` wrote";

    private readonly string path;
    private readonly JsonElement root;

    private SavedDesign(SavedFile file, JsonElement root) => (File, path, this.root) = (file, file.Path, root);

    public SavedFile File { get; }

    /// <param name="path">The file, or the folder that holds it.</param>
    /// <exception cref="CaseException">It is not the result of a plan.</exception>
    public static SavedDesign Read(string path) => Parse(SavedFile.Read(path, "result.json", MaxMegabytes));

    /// <exception cref="CaseException">It is not the result of a plan.</exception>
    public static SavedDesign Parse(SavedFile file)
    {
        var path = file.Path;
        try
        {
            var root = JsonElement.Parse(file.Text);
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("sizes", out _))
            {
                throw new BadInputException($"this has no sizes; {Remedy}");
            }

            return root.TryGetProperty("format", out var format) && format.ToString() != "1"
                ? throw new BadInputException($"this version reads results of format 1, not {format}; use a newer Meshwatt")
                : new(file, root);
        }
        catch (BadInputException error)
        {
            throw new CaseException([new(path, 0, error.Message)]);
        }
        catch (JsonException error)
        {
            throw new CaseException([new(path, (int)(error.LineNumber ?? 0) + 1, $"this is not valid JSON; {Remedy}")]);
        }
    }

    /// <summary>What it was planned on; null where the result does not say.</summary>
    public PlannedCase? PlannedOn() => root.TryGetProperty("inputs", out var inputs) ? Guard(() => new PlannedCase(path, inputs)) : null;

    /// <summary>The case with the design as its existing equipment, and no candidates.</summary>
    /// <exception cref="CaseException">The design has equipment that the case does not know.</exception>
    public Site AsExisting(Site site) => Guard(() => Built(InLastStage(site), SizesIn(site.Inputs?.Changes?.Scenario)));

    /// <exception cref="CaseException">It is the result of another study.</exception>
    public SavedPlan AsPlan() =>
        Guard(() =>
            root.GetProperty("study").GetString() is "plan" or "dispatch"
                ? new SavedPlan(root)
                : throw new BadInputException($"this is not the result of a plan or a dispatch; {Remedy}")
        );

    /// <summary>The planned charge; null where the result has none.</summary>
    /// <exception cref="CaseException">It was planned on other steps.</exception>
    public PlannedState? StateOn(Timeline timeline) =>
        root.TryGetProperty("planned_state", out var state) ? Guard(() => ReadState(state, timeline)) : null;

    private static PlannedState ReadState(JsonElement state, Timeline timeline)
    {
        var start = state.GetProperty("start").GetString();
        var (minutes, steps) = (state.GetProperty("step_minutes").GetInt32(), state.GetProperty("steps").GetInt32());
        if ((start, minutes, steps) != (timeline.Label(0), timeline.StepMinutes, timeline.Steps))
        {
            throw new BadInputException(
                Invariant($"the design's charge was planned for {steps} steps of {minutes} minutes from {start}, ")
                    + Invariant($"but the case has {timeline.Steps} of {timeline.StepMinutes} from {timeline.Label(0)}; ")
                    + "give the case the same time, or plan again"
            );
        }

        IEnumerable<int> Whole(string name) => state.GetProperty(name).EnumerateArray().Select(number => number.GetInt32());
        var places = Whole("first_steps").Zip(Whole("lengths"), Whole("offsets"));
        PlannedRun[] runs = [.. places.Select(run => new PlannedRun(run.First, run.Second, run.Third))];
        var series =
            from kind in Enum.GetValues<StateKind>()
            where state.TryGetProperty(ResultFormat.Word(kind), out _)
            from entry in Entries(state.GetProperty(ResultFormat.Word(kind)))
            let numbers = entry.Value.EnumerateArray().Select(number => number.GetDouble())
            select (new StateKey(kind, entry.Node, entry.Name), numbers.ToArray());
        var values = series.ToDictionary();

        bool IsCovered(PlannedRun run) =>
            run is { Offset: >= 0, Count: > 0 } && values.Values.All(all => all.Length - run.Count >= run.Offset);
        return runs.Length > 0 && runs.All(IsCovered) ? new(runs, values) : throw new FormatException();
    }

    /// <summary>The sizes of an expansion are those of its last stage.</summary>
    private Site InLastStage(Site site) =>
        site.Stages is [.., var last] && root.TryGetProperty("stages", out _)
            ? last.Site with
            {
                Warnings = site.Warnings,
                IsCollapsed = site.IsCollapsed,
            }
            : site;

    /// <summary>Scenarios share what is bought, but each has its own existing equipment, which may wear out in only some.</summary>
    private JsonElement SizesIn(string? scenario)
    {
        JsonElement[] futures = root.TryGetProperty("futures", out var all) ? [.. all.EnumerateArray()] : [];
        var own = futures.Where(future => future.GetProperty("name").GetString() == scenario && future.TryGetProperty("sizes", out _));
        return own.DefaultIfEmpty(root).First().GetProperty("sizes");
    }

    private Site Built(Site site, JsonElement sizes)
    {
        var installed = site.Nodes.ToDictionary(node => node.Key, node => new OrderedDictionary<string, Existing>(node.Value.Existing));
        foreach (var (node, name, size) in Entries(sizes))
        {
            var kw = size.GetProperty("kw").GetDouble();
            double? kwh = size.TryGetProperty("kwh", out var given) ? given.GetDouble() : null;
            var (isBuilt, what) = (kw > 0 || kwh > 0, $"{Wording.Quote(name)} at {Wording.Quote(node)}");
            if (!installed.TryGetValue(node, out var equipment) || !site.Technologies.TryGetValue(name, out var technology))
            {
                if (isBuilt)
                {
                    var missing = equipment is null ? "node" : "technology";
                    throw new BadInputException(
                        $"the design has {what}, but the case has no such {missing}; use the case that was planned"
                    );
                }
            }
            else if (kw < 0 || kwh < 0 || (technology.Store is null) != (kwh is null))
            {
                throw new BadInputException($"the size of {what} does not fit that technology; use the case that was planned");
            }
            else if (isBuilt || equipment.ContainsKey(name))
            {
                var sized = equipment.GetValueOrDefault(name, new()) with { Kw = kw, Kwh = kwh, Units = null };
                equipment[name] = sized.SizedAs(technology);
            }
        }

        var nodes = new OrderedDictionary<string, Node>();
        foreach (var (name, node) in site.Nodes)
        {
            nodes[name] = node with { Existing = installed[name], Candidates = new Dictionary<string, Candidate>() };
        }

        return site with
        {
            Network = SavedBranches.In(root, site),
            Nodes = nodes,
        };
    }

    private static IEnumerable<(string Node, string Name, JsonElement Value)> Entries(JsonElement byNode) =>
        byNode.EnumerateObject().SelectMany(node => node.Value.EnumerateObject().Select(each => (node.Name, each.Name, each.Value)));

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is BadInputException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new CaseException([
                new(path, 0, error is BadInputException ? error.Message : $"a part of this result is missing or was changed; {Remedy}"),
            ]);
        }
    }
}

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

    private SavedDesign(string path, JsonElement root) => (this.path, this.root) = (path, root);

    /// <param name="path">The file, or the folder that holds it.</param>
    /// <exception cref="CaseException">It is not the result of a plan.</exception>
    public static SavedDesign Read(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, "result.json") : path;
        try
        {
            var root = JsonElement.Parse(TextFile.Read(path, MaxMegabytes));
            return root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("sizes", out _)
                    ? throw new BadInputException($"this has no sizes; {Remedy}")
                : root.TryGetProperty("format", out var format) && format.ToString() != "1"
                    ? throw new BadInputException($"this version reads results of format 1, not {format}; use a newer Meshwatt")
                : new(path, root);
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
    public Site AsExisting(Site site) =>
        Guard(() =>
        {
            // The sizes of an expansion are those of its last stage.
            site =
                site.Stages is [.., var last] && root.TryGetProperty("stages", out _)
                    ? last.Site with
                    {
                        Warnings = site.Warnings,
                        IsCollapsed = site.IsCollapsed,
                    }
                    : site;
            var installed = site.Nodes.ToDictionary(node => node.Key, node => new OrderedDictionary<string, Existing>(node.Value.Existing));
            foreach (var (node, name, size) in Entries(root.GetProperty("sizes")))
            {
                var (kw, kwh) = (
                    size.GetProperty("kw").GetDouble(),
                    size.TryGetProperty("kwh", out var given) ? given.GetDouble() : (double?)null
                );
                if (!installed.TryGetValue(node, out var equipment) || !site.Technologies.TryGetValue(name, out var technology))
                {
                    _ =
                        kw > 0 || kwh > 0
                            ? throw new BadInputException(
                                $"the design has {Wording.Quote(name)} at {Wording.Quote(node)}, but the case has no such {(equipment is null ? "node" : "technology")}; use the case that was planned"
                            )
                            : 0;
                }
                else if (kw < 0 || kwh < 0 || (technology.Store is null) != (kwh is null))
                {
                    throw new BadInputException(
                        $"the size of {Wording.Quote(name)} at {Wording.Quote(node)} does not fit that technology; use the case that was planned"
                    );
                }
                else if (kw > 0 || kwh > 0 || equipment.ContainsKey(name))
                {
                    equipment[name] = (equipment.GetValueOrDefault(name, new()) with { Kw = kw, Kwh = kwh, Units = null }).SizedAs(
                        technology
                    );
                }
            }

            return site with
            {
                Network = SavedBranches.In(root, site),
                Nodes = new OrderedDictionary<string, Node>(
                    site.Nodes.Select(node =>
                        KeyValuePair.Create(
                            node.Key,
                            node.Value with
                            {
                                Existing = installed[node.Key],
                                Candidates = new Dictionary<string, Candidate>(),
                            }
                        )
                    )
                ),
            };
        });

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
        !root.TryGetProperty("planned_state", out var state)
            ? null
            : Guard(() =>
            {
                var (start, minutes, steps) = (
                    state.GetProperty("start").GetString(),
                    state.GetProperty("step_minutes").GetInt32(),
                    state.GetProperty("steps").GetInt32()
                );
                if ((start, minutes, steps) != (timeline.Label(0), timeline.StepMinutes, timeline.Steps))
                {
                    throw new BadInputException(
                        Invariant($"the design's charge was planned for {steps} steps of {minutes} minutes from {start}, ")
                            + Invariant(
                                $"but the case has {timeline.Steps} of {timeline.StepMinutes} from {timeline.Label(0)}; give the case the same time, or plan again"
                            )
                    );
                }

                IEnumerable<int> Whole(string name) => state.GetProperty(name).EnumerateArray().Select(number => number.GetInt32());
                PlannedRun[] runs =
                [
                    .. Whole("first_steps")
                        .Zip(Whole("lengths"), Whole("offsets"))
                        .Select(run => new PlannedRun(run.First, run.Second, run.Third)),
                ];
                var values = (
                    from kind in Enum.GetValues<StateKind>()
                    where state.TryGetProperty(ResultFormat.Word(kind), out _)
                    from entry in Entries(state.GetProperty(ResultFormat.Word(kind)))
                    select (
                        new StateKey(kind, entry.Node, entry.Name),
                        entry.Value.EnumerateArray().Select(number => number.GetDouble()).ToArray()
                    )
                ).ToDictionary();
                return
                    runs.Length > 0
                    && runs.All(run =>
                        run is { Offset: >= 0, Count: > 0 } && values.Values.All(series => series.Length - run.Count >= run.Offset)
                    )
                    ? new PlannedState(runs, values)
                    : throw new FormatException();
            });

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

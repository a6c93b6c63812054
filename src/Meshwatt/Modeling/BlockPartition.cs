using Meshwatt.Domain;

namespace Meshwatt.Modeling;

/// <summary>Chooses the solve method, and cuts the schedule into blocks to suit it.</summary>
internal sealed class BlockPartition
{
    /// <summary>Up to this many rows, one programme is solved sooner than rounds of small ones.</summary>
    private const int MostWholeRows = 3_000;

    /// <summary>Longer blocks need fewer linking variables, but the simplex method slows faster than they grow.</summary>
    private const int RowsPerBlock = 4_000;
    private const int MostDaysPerBlock = 7;

    /// <summary>
    /// Each store's charge between two blocks is a column of the master, which slows far faster than they grow. Blocks may be larger to
    /// keep those few.
    /// </summary>
    private const int MostLinks = 600;
    private const int MostRowsPerBlock = 20_000;

    public BlockPartition(Design design, SolveMethod method)
    {
        var (schedule, circuit) = (design.Schedule, design.Circuit);
        var nodes = design.Site.Nodes.Values.Where((_, bus) => design.Reduction?.Removes(bus) != true);
        var rowsPerStep =
            design
                .Assets.Where(asset => !asset.IsAbsent)
                .Sum(asset =>
                    asset.Technology.Store is not null ? 3
                    : asset.Technology.IsCommitted(design.Site) ? 5
                    : 1
                )
            + (5 * (design.Reduction?.BranchCount ?? circuit.Branches.Count))
            + nodes.Sum(node => node.Loads.Count + (3 * node.Zones.Count) + node.Vehicles.Count + (node.Flexibility is null ? 0 : 1))
            + design.Site.Grid.Count;
        var rowsPerDay = Math.Max(1, rowsPerStep) * 24 * 60 / schedule.Timeline.StepMinutes;
        var stores = design.Assets.Count(asset => asset is { IsAbsent: false, Technology.Store: not null });
        var forLinks = Math.Min(
            (int)Math.Ceiling(stores * schedule.Steps.Count * schedule.Timeline.StepHours / 24 / MostLinks),
            MostRowsPerBlock / rowsPerDay
        );
        var days = Math.Clamp(Math.Max(RowsPerBlock / rowsPerDay, forLinks), 1, MostDaysPerBlock);
        var isSmall = (long)rowsPerStep * schedule.Steps.Count <= MostWholeRows || schedule.Timeline.Hours <= 24;
        Method =
            method != SolveMethod.Auto ? method
            : isSmall ? SolveMethod.Whole
            : SolveMethod.Decomposed;
        Blocks =
            Method == SolveMethod.Whole || schedule.Stretches is not [var only] || only.Members.Count > 1
                ? [.. schedule.Stretches.Select(stretch => (stretch, 0, stretch.Count))]
                : Cut(only, schedule.Timeline, days);
    }

    public SolveMethod Method { get; }

    public IReadOnlyList<(Stretch Stretch, int Offset, int Steps)> Blocks { get; }

    private static List<(Stretch, int, int)> Cut(Stretch stretch, Timeline timeline, int mostDays)
    {
        var days = timeline
            .Days.Select(day =>
                (From: Math.Max(0, day.First - stretch.First), To: Math.Min(stretch.Count, day.First + day.Count - stretch.First))
            )
            .Where(day => day.From < day.To)
            .ToList();

        // Even a short horizon is cut where the caller asks for that.
        return
        [
            .. days.Chunk(Math.Clamp(days.Count / 4, 1, mostDays)).Select(chunk => (stretch, chunk[0].From, chunk[^1].To - chunk[0].From)),
        ];
    }
}

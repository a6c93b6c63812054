using Meshwatt.IO.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Batches;

/// <summary>Plans variants of a case, or many cases. One that fails does not stop the rest.</summary>
/// <param name="options">For each run. Runs that go side by side share its threads.</param>
/// <param name="store">Keeps finished runs; null for none. Several threads use it at once.</param>
/// <param name="progress">Takes each run's name, and gives what follows its search.</param>
/// <param name="cancellation">Ends the runs that are going with their best plans, and skips the rest.</param>
internal sealed class Batch(
    PlanOptions options,
    IRunStore? store,
    Func<string, IProgress<PlanProgress>?> progress,
    CancellationToken cancellation
)
{
    /// <summary>Small runs gain little from each other, so their chains are short and many.</summary>
    private const int LongestSmallChain = 4;

    /// <summary>
    /// Large runs form two chains where each has this many, so that one's blocks use the cores while the other's master works alone.
    /// </summary>
    private const int ShortestLargeChain = 6;

    private const long BytesPerRun = 2L << 30;

    private readonly Chain chain = new();
    private int reused;

    public PlanOptions Options => options;

    public IRunStore? Store => store;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs the orders in place of this machine.</summary>
    public Func<IReadOnlyList<RunOrder>, Batch, IReadOnlyList<BatchRun>>? Elsewhere { get; init; }

    /// <summary>How many runs were found in the store.</summary>
    public int Reused => reused;

    public static BatchResult Result(BatchKind kind, CaseFile file, IReadOnlyList<BatchRun> runs) =>
        new(kind, runs.Select(run => run.Plan?.Name).OfType<string>().FirstOrDefault(Path.GetFileNameWithoutExtension(file.Path)), runs);

    /// <summary>How many of so many runs this machine has the memory to plan side by side.</summary>
    public static int Lanes(int wanted) => (int)Math.Max(1, Math.Min(wanted, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerRun));

    /// <summary>Does work that reads cases or results, on as many cores as runs would get.</summary>
    public T[] Map<T>(int count, Func<int, T> work) => Workers.Map(count, Lanes(options.Threads), work);

    public void CountReused() => Interlocked.Increment(ref reused);

    public BatchResult Compare(CaseFile file)
    {
        if (file.Scenario is not null)
        {
            throw new CaseException([
                new("--scenario", 0, "compare plans every scenario of one case; leave this out, or plan that one with meshwatt plan"),
            ]);
        }

        // A slip in the last scenario is better found before the first has taken its ten minutes.
        var variants = file.InEachScenario();
        var mistakes = variants.TakeWhile(_ => !cancellation.IsCancellationRequested).SelectMany(MistakesIn).Distinct().ToList();
        if (mistakes.Count > 0)
        {
            throw new CaseException(mistakes);
        }

        var overruled = file.Scenarios().SelectMany(scenario => scenario.Overrules(file.Overrides));
        var runs = RunAll([.. variants.Select(variant => new RunOrder(variant.Scenario!, variant, []))]);
        return Result(BatchKind.Compare, file, runs) with { Warnings = [.. overruled.Select(warning => warning.ToString())] };
    }

    /// <summary>One run, for a study that chooses it from those before it. It follows them in the batch's chain.</summary>
    public BatchRun Run(string name, CaseFile file, IReadOnlyList<Setting> values) => RunAll([new(name, file, values)])[0];

    /// <summary>Runs that do not depend on each other, with their results in the same order. List neighbours next to each other.</summary>
    public IReadOnlyList<BatchRun> RunAll(IReadOnlyList<RunOrder> orders)
    {
        if (Elsewhere is not null)
        {
            return Elsewhere(orders, this);
        }

        var (stretches, begun) = (Stretches(orders), 0);
        var lanes = Lanes(Math.Min(options.Threads, stretches.Count));
        var each = options with { Threads = options.Threads / lanes };
        string Label(RunOrder order) =>
            orders.Count == 1 ? order.Name : Invariant($"{Interlocked.Increment(ref begun)} of {orders.Count}, {order.Name}");
        var chains = Workers.Map(stretches.Count, lanes, index =>
        {
            var own = index == 0 ? chain : new();
            return Array.ConvertAll(stretches[index], order => Run(order, Label(order), each, own));
        });
        return [.. chains.SelectMany(runs => runs)];
    }

    public static IReadOnlyList<Diagnostic> MistakesIn(CaseFile file)
    {
        try
        {
            _ = file.Read();
            return [];
        }
        catch (CaseException mistakes)
        {
            return mistakes.Problems;
        }
    }

    /// <summary>Cuts the orders into chains. The cuts do not depend on the number of cores, so neither do the plans.</summary>
    private List<RunOrder[]> Stretches(IReadOnlyList<RunOrder> orders)
    {
        List<RunOrder[]> stretches = [];
        for (var first = 0; first < orders.Count; )
        {
            var alike = orders.Skip(first).TakeWhile(order => order.File.Path == orders[first].File.Path).ToArray();
            stretches.AddRange(alike.Chunk(ChainLength(alike)));
            first += alike.Length;
        }

        return stretches;
    }

    private int ChainLength(RunOrder[] alike)
    {
        if (alike.Length > 2 && IsSmall(alike[0]))
        {
            return Math.Min(LongestSmallChain, (int)Math.Ceiling(Math.Sqrt(alike.Length)));
        }

        return alike.Length < 2 * ShortestLargeChain ? alike.Length : (alike.Length + 1) / 2;
    }

    /// <summary>A model that is solved whole keeps one core busy, and a decomposed one all of them.</summary>
    private bool IsSmall(RunOrder order)
    {
        try
        {
            return PlanSize.MethodOf(order.Changed.Read(), options) == SolveMethod.Whole;
        }
        catch (Exception)
        {
            // The run itself will report it.
            return false;
        }
    }

    private BatchRun Run(RunOrder order, string label, PlanOptions each, Chain own)
    {
        try
        {
            // With nothing to find in a store, a stopped batch need not read the rest of its cases.
            var run =
                store is null && cancellation.IsCancellationRequested
                    ? throw RunOrder.Skipped()
                    : new PreparedRun(order.Changed, each, new());
            if (run.Keys.FindIn(store) is { } kept)
            {
                CountReused();
                own.Follow(kept);
                return order.Planned(kept);
            }

            return cancellation.IsCancellationRequested
                ? order.Failed(RunOrder.Skipped())
                : order.Planned(run.Plan(own, store, progress(label), cancellation));
        }
        catch (Exception failure)
        {
            return order.Failed(failure);
        }
    }
}

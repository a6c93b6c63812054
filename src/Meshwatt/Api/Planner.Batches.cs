using System.Runtime.ExceptionServices;
using Meshwatt.IO.Cases;
using Meshwatt.Studies.Batches;

namespace Meshwatt;

// The studies that make many plans. A run that fails does not stop the rest; where none has a plan, the first one's failure is thrown.
public static partial class Planner
{
    /// <summary>A batch may take this long to read its case, however short each run's time limit is.</summary>
    private static readonly TimeSpan ShortestReading = TimeSpan.FromSeconds(2);

    /// <summary>Plans each scenario of a case.</summary>
    /// <param name="file">The case. A <see cref="Case"/> will do too.</param>
    /// <param name="options">How each run searches. Runs that go side by side share its threads.</param>
    /// <param name="batch">Where runs are kept, and where they are planned; by default nowhere, and here.</param>
    /// <param name="progress">Told of each run's search, whose name starts the stage.</param>
    /// <param name="cancellationToken">Ends the runs that are going with their best plans, and skips the rest.</param>
    /// <exception cref="CaseException">The case has no scenarios, or one has mistakes.</exception>
    /// <exception cref="NoPlanException">No run has a plan.</exception>
    public static BatchResult Compare(
        CaseFile file,
        PlanOptions? options = null,
        BatchOptions? batch = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        return Run(file, runs => runs.Compare(file), options, batch, progress, cancellationToken);
    }

    /// <summary>Sets several cases or finished results side by side. In all else it is as <see cref="Compare"/>.</summary>
    /// <param name="files">Each a case, a folder of cases, or the <c>result.json</c> of a plan or a dispatch.</param>
    /// <exception cref="UsageException">The results differ in currency or horizon.</exception>
    public static BatchResult CompareCases(
        IReadOnlyList<CaseFile> files,
        PlanOptions? options = null,
        BatchOptions? batch = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentOutOfRangeException.ThrowIfZero(files.Count, nameof(files));
        return Run(null, runs => SideBySide.Run(files, runs), options, batch, progress, cancellationToken);
    }

    /// <summary>Plans a case over the values of some of its keys. In all else it is as <see cref="Compare"/>.</summary>
    /// <exception cref="CaseException">A key or its values cannot be read, or do not fit the case.</exception>
    public static BatchResult Sweep(
        CaseFile file,
        SweepOptions sweep,
        PlanOptions? options = null,
        BatchOptions? batch = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(sweep);
        var study = new Sweep(sweep.Checked());
        return Run(file, runs => study.Run(file, runs), options ?? new() { Gap = sweep.UsualGap }, batch, progress, cancellationToken);
    }

    /// <summary>The values of each run that <see cref="Sweep"/> would make, once the case has been read with each key.</summary>
    /// <exception cref="CaseException">A key or its values cannot be read, or do not fit the case.</exception>
    public static IReadOnlyList<IReadOnlyList<Results.Setting>> SweepPoints(CaseFile file, SweepOptions sweep)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(sweep);
        return new Sweep(sweep.Checked()).CheckedPoints(file, CancellationToken.None);
    }

    /// <summary>Plans from the cheapest design to the cleanest or the most resilient. In all else it is as <see cref="Compare"/>.</summary>
    public static BatchResult Pareto(
        CaseFile file,
        ParetoOptions? front = null,
        PlanOptions? options = null,
        BatchOptions? batch = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        front = (front ?? new()).Checked();
        var study = new Pareto(front.Against, front.Points, front.To);
        return Run(file, runs => study.Run(file, runs), options, batch, progress, cancellationToken);
    }

    /// <summary>
    /// Finds really different designs that cost nearly as little as the best. In all else it is as <see cref="Compare"/>.
    /// </summary>
    public static BatchResult Alternatives(
        CaseFile file,
        AlternativesOptions? alternatives = null,
        PlanOptions? options = null,
        BatchOptions? batch = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        alternatives = (alternatives ?? new()).Checked();
        var study = new Alternatives(alternatives.Within, alternatives.Count);
        return Run(file, runs => study.Run(file, runs), options, batch, progress, cancellationToken);
    }

    private static BatchResult Run(
        CaseFile? common,
        Func<Batch, BatchResult> study,
        PlanOptions? options,
        BatchOptions? batch,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation
    )
    {
        options = Checked(options);
        var source = common is null ? null : SourceOf(common, options.TimeLimit, cancellation);
        var runs = new Batch(options, batch?.Store, name => progress is null ? null : new RunProgress(name, progress), cancellation)
        {
            Elsewhere = batch?.Workers is { } workers ? new RemoteRuns(workers, progress).RunAll : null,
        };
        var result = study(runs);
        if (!result.Planned.Any())
        {
            ExceptionDispatchInfo.Throw(result.Runs[0].Failure!);
        }

        if (result.Planned.DistinctBy(run => run.Plan!.Currency).ToList() is [var one, var other, ..])
        {
            throw new UsageException(
                $"these results are in {one.Plan!.Currency} and in {other.Plan!.Currency} ({one.Name}, {other.Name}); "
                    + "compare plans of one currency."
            );
        }

        var files = result.Planned.SelectMany(run => run.Plan!.Files);
        return result with { Inputs = ResultOrigin.Of(source, files, options), ReusedRuns = runs.Reused };
    }

    /// <summary>The case before the runs change it; null where it is complete only with a run's changes.</summary>
    /// <remarks>A reader looks at no clock, so it is left behind on a stop.</remarks>
    private static CaseInputs? SourceOf(CaseFile file, TimeSpan limit, CancellationToken cancellation)
    {
        var reading = Task.Factory.StartNew(file.Read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            var wait = limit > ShortestReading ? limit : ShortestReading;
            return CaseInputs.Of(reading.WaitAsync(wait, cancellation).GetAwaiter().GetResult());
        }
        catch (CaseException)
        {
            return null;
        }
        catch (OperationCanceledException)
        {
            throw new NoPlanException(NoPlanReason.Stopped, "Stopped on request before the case was read.");
        }
        catch (TimeoutException)
        {
            throw new NoPlanException(NoPlanReason.Stopped, "The time limit came before the case was read. Raise --time-limit.");
        }
    }

    private sealed class RunProgress(string name, IProgress<PlanProgress> batch) : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value) => batch.Report(value with { Stage = $"{name}: {value.Stage}" });
    }
}

using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Meshwatt.Optimization.Tuning;
using static Meshwatt.Optimization.Lp.Highs.HighsApi;

namespace Meshwatt.Optimization.Lp.Highs;

/// <summary>One HiGHS instance with one model. It keeps its basis between solves, and serves one thread at a time.</summary>
internal sealed unsafe class HighsSolver : IDisposable
{
    private const int SimplexInterrupt = 1;
    private const int IpmInterrupt = 2;
    private const int MipImprovingSolution = 4;
    private const int MipInterrupt = 6;

    // Values of the options simplex_strategy and simplex_dual_edge_weight_strategy.
    private const int DualStrategy = 1;
    private const int PrimalStrategy = 4;
    private const int ChooseWeights = -1;
    private const int DevexWeights = 1;

    private readonly HighsHandle handle = new();
    private readonly bool isMip;
    private Budget budget = Budget.Unlimited;
    private volatile Action<double, double>? report;
    private Exception? callbackFailure;

    /// <summary>Loads a model; without <paramref name="integers"/>, its relaxation.</summary>
    public HighsSolver(LinearModel model, bool integers = false)
    {
        Check(Highs_setBoolOptionValue(handle, "output_flag", 0));
        Set("threads", 1);
        Set("simplex_dual_edge_weight_strategy", integers ? ChooseWeights : DevexWeights);
        Set("small_matrix_value", Tolerance.SmallestMatrixValue);

        // HiGHS gives no status on a model without columns, even if its rows cannot hold.
        var columns = model.Columns.Count > 0 ? model.Columns : [default];
        ColumnCount = columns.Count;
        double[] Each(Func<Column, double> value) => [.. columns.Select(value)];
        var (costs, lower, upper) = (Each(column => column.Cost), Each(column => column.Lower), Each(column => column.Upper));
        Check(Highs_addCols(handle, ColumnCount, costs, lower, upper, 0, null, null, null));
        AddRows(model.Rows);
        Check(Highs_changeObjectiveOffset(handle, model.Offset));
        isMip = integers && model.Columns.Exists(column => column.IsInteger);
        if (isMip)
        {
            int[] integrality = [.. model.Columns.Select(column => column.IsInteger ? 1 : 0)];
            Check(Highs_changeColsIntegralityByRange(handle, 0, ColumnCount - 1, integrality));
        }
    }

    public int ColumnCount { get; }

    public int RowCount { get; private set; }

    /// <summary>A count of effort that is the same on every run: simplex iterations, and each call's set-up, by the model's size.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the last solve left a basis, as one that presolve ends does not.</summary>
    public bool HasBasis { get; private set; }

    public double Objective => Highs_getObjectiveValue(handle);

    /// <summary>The best solution of a mixed-integer solve, readable while it runs.</summary>
    public double[]? MipSolution { get; private set; }

    public double MipBound { get; private set; } = double.NegativeInfinity;

    /// <summary>The <see cref="Work"/> of one solve of a model with <paramref name="size"/> rows and columns.</summary>
    public static long WorkOf(int iterations, int size) => (iterations + LpTuning.SetUpIterations) * size;

    public void Set(string option, int value) => Check(Highs_setIntOptionValue(handle, option, value));

    public void Set(string option, double value) => Check(Highs_setDoubleOptionValue(handle, option, value));

    public void Set(string option, string value) => Check(Highs_setStringOptionValue(handle, option, value));

    public void AddRows(IReadOnlyList<Row> rows)
    {
        var (starts, nonzeros) = (new int[rows.Count], 0);
        for (var i = 0; i < rows.Count; i++)
        {
            starts[i] = nonzeros;
            nonzeros += rows[i].Columns.Length;
        }

        var (index, value) = (new int[nonzeros], new double[nonzeros]);
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i].Columns.CopyTo(index, starts[i]);
            rows[i].Factors.CopyTo(value, starts[i]);
        }

        double[] lower = [.. rows.Select(row => row.Lower)];
        double[] upper = [.. rows.Select(row => row.Upper)];
        Check(Highs_addRows(handle, rows.Count, lower, upper, nonzeros, starts, index, value));
        RowCount += rows.Count;
    }

    public void SetCosts(int[] columns, double[] costs) => Check(Highs_changeColsCostBySet(handle, columns.Length, columns, costs));

    public void SetStart(double[] values) => Check(Highs_setSolution(handle, values, null, null, null));

    public double[] Values() => Read(ColumnCount, values => Highs_getSolution(handle, values, null, null, null));

    public double[] Duals() => Read(RowCount, values => Highs_getSolution(handle, null, null, null, values));

    public Basis GetBasis()
    {
        var basis = new Basis(new int[ColumnCount], new int[RowCount]);
        Check(Highs_getBasis(handle, basis.Columns, basis.Rows));
        return basis;
    }

    /// <summary>Starts the next solve from a basis. HiGHS completes or thins one that does not fit.</summary>
    public void SetBasis(Basis basis)
    {
        Check(Highs_setBasis(handle, basis.Columns, basis.Rows));
        HasBasis = true;
    }

    public LpStatus Solve(Budget limit, Action<double, double>? progress = null) => TrySolve(limit, progress) ?? throw Failure();

    /// <summary>What to throw where a solve has given no status.</summary>
    public SolverException Failure() => new($"HiGHS could not solve a model of {RowCount} rows (status {Highs_getModelStatus(handle)}).");

    /// <summary>Solves, and tries afresh with other settings where HiGHS gives no status. Null where none gives one.</summary>
    public LpStatus? TrySolve(Budget limit, Action<double, double>? progress = null)
    {
        (budget, report) = (limit, progress);
        if (Run() is { } status)
        {
            return status;
        }

        // Without presolve the primal simplex method tells infeasible from unbounded.
        (string, int, string)[] retries =
        [
            ("on", DualStrategy, "choose"),
            ("off", PrimalStrategy, "choose"),
            ("on", DualStrategy, isMip ? "choose" : "ipm"),
        ];
        foreach (var (presolve, strategy, solver) in retries)
        {
            Check(Highs_clearSolver(handle));
            Configure(presolve, strategy, solver);
            var retried = Run();
            Configure("choose", DualStrategy, "choose");
            if (retried is not null)
            {
                return retried.Value;
            }
        }

        return null;
    }

    /// <summary>
    /// One solve of a few iterations for each row and column, for an answer that the caller can do without. Null where that gives no
    /// status.
    /// </summary>
    public LpStatus? SolveBriefly(Budget limit)
    {
        (budget, report) = (limit, null);
        return Run(LpTuning.BriefIterations);
    }

    public void Dispose() => handle.Dispose();

    private static double[] Read(int count, Func<double[], int> get)
    {
        var values = new double[count];
        Check(get(values));
        return values;
    }

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new SolverException("HiGHS refused the model; a number in it is not finite, or above 1e15.");
        }
    }

    [UnmanagedCallersOnly]
    private static void OnCallback(int type, nint message, nint output, int* interrupt, nint state)
    {
        var self = (HighsSolver)GCHandle.FromIntPtr(state).Target!;
        try
        {
            self.Note(type, output);
        }
        catch (Exception failure)
        {
            // An exception that reached native code would end the process.
            self.callbackFailure ??= failure;
        }

        if (type != MipImprovingSolution)
        {
            *interrupt = self.budget.IsSpent || self.callbackFailure is not null ? 1 : 0;
        }
    }

    private void Note(int type, nint output)
    {
        if (type == MipImprovingSolution)
        {
            MipSolution = new ReadOnlySpan<double>(Highs_getCallbackDataOutItem(output, "mip_solution"), ColumnCount).ToArray();
        }
        else if (type == MipInterrupt)
        {
            MipBound = *(double*)Highs_getCallbackDataOutItem(output, "mip_dual_bound");
            report?.Invoke(*(double*)Highs_getCallbackDataOutItem(output, "mip_primal_bound"), MipBound);
        }
    }

    private void Configure(string presolve, int strategy, string solver)
    {
        Set("presolve", presolve);
        Set("simplex_strategy", strategy);
        Set("solver", solver);
    }

    private LpStatus? Run(int iterations = LpTuning.MostIterations)
    {
        if (budget.IsSpent)
        {
            return LpStatus.Stopped;
        }

        if (!isMip)
        {
            Set("simplex_iteration_limit", (int)Math.Min(int.MaxValue, iterations * (LpTuning.SpareSize + RowCount + ColumnCount)));
        }

        // Presolve and the heuristics make no callbacks. The limit is on all the runs of an instance together.
        Set("time_limit", Highs_getRunTime(handle) + Math.Max(LpTuning.LeastSeconds, budget.SecondsLeft));
        if (!RunOnTime())
        {
            HasBasis = false;
            return LpStatus.Stopped;
        }

        if (callbackFailure is not null)
        {
            ExceptionDispatchInfo.Throw(callbackFailure);
        }

        _ = Highs_getIntInfoValue(handle, "simplex_iteration_count", out var taken);
        HasBasis = Highs_getIntInfoValue(handle, "basis_validity", out var valid) == 0 && valid == 1;
        Work += WorkOf(Math.Max(0, taken), RowCount + ColumnCount);
        LpStatus? status = Highs_getModelStatus(handle) switch
        {
            7 => LpStatus.Optimal,
            8 => LpStatus.Infeasible,
            10 => LpStatus.Unbounded,
            13 or 17 => LpStatus.Stopped,
            _ => null,
        };
        if (isMip && status == LpStatus.Optimal)
        {
            Check(Highs_getDoubleInfoValue(handle, "mip_dual_bound", out var bound));
            (MipSolution, MipBound) = (Values(), bound);
        }

        return status;
    }

    /// <summary>
    /// False where HiGHS is still running when the budget is spent.
    /// It stops at its next look, and may until then only be disposed of.
    /// </summary>
    private bool RunOnTime()
    {
        if (RowCount < (isMip ? LpTuning.PromptMipRows : LpTuning.PromptLpRows))
        {
            RunWithCallbacks();
            return true;
        }

        var run = Task.Factory.StartNew(RunWithCallbacks, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([run], LpTuning.PollMilliseconds) < 0)
        {
            if (budget.IsSpent)
            {
                report = null;
                return false;
            }
        }

        run.GetAwaiter().GetResult();
        return true;
    }

    private void RunWithCallbacks()
    {
        var self = GCHandle.Alloc(this);
        try
        {
            Check(Highs_setCallback(handle, &OnCallback, GCHandle.ToIntPtr(self)));
            foreach (var type in isMip ? [MipImprovingSolution, MipInterrupt] : new[] { SimplexInterrupt, IpmInterrupt })
            {
                Check(Highs_startCallback(handle, type));
            }

            _ = Highs_run(handle);
        }
        finally
        {
            self.Free();
        }
    }
}

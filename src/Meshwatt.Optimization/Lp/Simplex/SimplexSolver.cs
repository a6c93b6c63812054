using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The warm-started simplex method: takes a basis to an optimum after an LP has changed. It keeps nothing of one LP for the next but
/// memory, and it gives no other status: where it finds no optimum it gives up.
/// </summary>
internal sealed class SimplexSolver
{
    [ThreadStatic]
    private static SimplexSolver? own;

    private readonly Tableau tableau = new();
    private readonly DualSimplex dual;
    private readonly PrimalSimplex primal;
    private int steps;
    private int mostSteps;

    private SimplexSolver() => (dual, primal) = (new(tableau), new(tableau));

    /// <summary>Gives the optimum if it finds one that passes its check, the basis at which it ended, and the steps that it took.</summary>
    public static (Vertex? Optimum, Basis Basis, int Steps) Run(
        LinearModel model,
        ReadOnlySpan<int> columnStatus,
        ReadOnlySpan<int> rowStatus,
        int mostSteps,
        Budget budget,
        Anchor? anchor = null
    )
    {
        var solver = own ??= new();
        (solver.steps, solver.mostSteps) = (0, mostSteps);
        solver.tableau.Load(model, columnStatus, rowStatus, anchor);
        var optimum = solver.Alternate(model, budget);
        return (optimum, solver.tableau.Unload(), solver.steps);
    }

    private Vertex? Alternate(LinearModel model, Budget budget)
    {
        for (var turn = 0; turn < SimplexTuning.MostTurns; turn++)
        {
            tableau.ComputeValues();
            tableau.ComputeReducedCosts();
            var (primalInfeasible, dualInfeasible) = (0, 0);
            foreach (ref readonly var variable in tableau.Variables.AsSpan(0, tableau.Count))
            {
                (primalInfeasible, dualInfeasible) = (
                    primalInfeasible + Buffers.OneIf(variable.IsPrimalInfeasible),
                    dualInfeasible + Buffers.OneIf(variable.IsDualInfeasible)
                );
            }

            if (primalInfeasible == 0 && (dualInfeasible == 0 || tableau.Anchor is not null))
            {
                var vertex = tableau.Read();
                if (tableau.Anchor is null ? vertex.IsOptimalIn(model) : vertex.IsFeasibleIn(model))
                {
                    return vertex;
                }

                if (tableau.Factors.IsFresh)
                {
                    break;
                }

                tableau.Factorise();
                continue;
            }

            var (method, work) = primalInfeasible > 0 ? ((ISimplexMethod)dual, primalInfeasible) : (primal, dualInfeasible);
            method.Begin(perturbs: turn == 0 || (turn < SimplexTuning.PerturbedTurns && work > SimplexTuning.FewInfeasibilities));
            if (!Finish(method, budget))
            {
                break;
            }

            tableau.Restore();
        }

        return null;
    }

    private bool Finish(ISimplexMethod method, Budget budget)
    {
        while (steps < mostSteps && (steps % SimplexTuning.StepsBetweenClocks > 0 || !budget.IsSpent))
        {
            var result = method.Step();
            if (result == StepResult.Done || (result == StepResult.Stuck && tableau.Factors.IsFresh))
            {
                return result == StepResult.Done;
            }

            steps++;
            if (result == StepResult.Stuck || tableau.Factors.NeedsRefactorising)
            {
                tableau.Factorise();
                tableau.ComputeValues();
                tableau.ComputeReducedCosts();
                method.RecomputeMerits();
            }
        }

        return false;
    }
}

using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Simplex;

/// <summary>
/// Takes a basis to an optimum after an LP has changed. It keeps nothing of one LP for the next but memory, and it gives no other verdict:
/// where it finds no optimum it gives up.
/// </summary>
internal sealed class Restart
{
    /// <summary>Each method leaves a little for the other, once its shifts are undone.</summary>
    private const int MostTurns = 12;
    private const int StepsBetweenClocks = 64;

    [ThreadStatic]
    private static Restart? own;

    private readonly Tableau tableau = new();
    private readonly DualMethod dual;
    private readonly PrimalMethod primal;
    private int steps;
    private int mostSteps;

    private Restart() => (dual, primal) = (new(tableau), new(tableau));

    /// <summary>Gives the optimum if it finds one that passes its check, the basis at which it ended, and the steps that it took.</summary>
    public static (Vertex? Optimum, Basis Basis, int Steps) Run(
        LinearModel model,
        ReadOnlySpan<int> columnStatus,
        ReadOnlySpan<int> rowStatus,
        int mostSteps,
        Budget budget
    )
    {
        var restart = own ??= new();
        (restart.steps, restart.mostSteps) = (0, mostSteps);
        restart.tableau.Load(model, columnStatus, rowStatus);
        var optimum = restart.TakeTurns(model, budget);
        return (optimum, restart.tableau.Unload(), restart.steps);
    }

    private Vertex? TakeTurns(LinearModel model, Budget budget)
    {
        for (var turn = 0; turn < MostTurns; turn++)
        {
            tableau.FindValues();
            tableau.FindPrices();
            var (outside, gainful) = (0, 0);
            foreach (ref readonly var variable in tableau.Variables.AsSpan(0, tableau.Count))
            {
                (outside, gainful) = (outside + Memory.OneIf(variable.IsOutside), gainful + Memory.OneIf(variable.IsGainful));
            }

            if (outside + gainful == 0)
            {
                var vertex = tableau.Read();
                if (vertex.IsOptimalIn(model))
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

            var (method, work) = outside > 0 ? ((IMethod)dual, outside) : (primal, gainful);
            method.Begin(perturbs: turn == 0 || (turn < MostTurns / 2 && work > 20));
            if (!Finish(method, budget))
            {
                break;
            }

            tableau.Restore();
        }

        return null;
    }

    private bool Finish(IMethod method, Budget budget)
    {
        while (steps < mostSteps && (steps % StepsBetweenClocks > 0 || !budget.IsSpent))
        {
            var result = method.Step();
            if (result == StepResult.Done || (result == StepResult.Stuck && tableau.Factors.IsFresh))
            {
                return result == StepResult.Done;
            }

            steps++;
            if (result == StepResult.Stuck || tableau.Factors.IsWorn)
            {
                tableau.Factorise();
                tableau.FindValues();
                tableau.FindPrices();
                method.Survey();
            }
        }

        return false;
    }
}

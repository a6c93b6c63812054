using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// An LP as A·x − s = 0 with bounds on every variable, a basis, and the values and reduced costs that go with it. The slacks s follow the
/// columns.
/// </summary>
internal sealed class Tableau
{
    private readonly PackedLines rows = new();
    private readonly PackedLines columns = new();
    private readonly NonbasicRows nonbasicRows = new();
    private readonly SparseVector byPlace = new();
    private readonly SparseVector byVariable = new();
    private Variable[] variables = [];
    private double[] scales = [];
    private int[] basis = [];
    private Entry[] column = [];
    private Entry[] combination = [];
    private Entry[] row = [];
    private LinearModel model = new();

    public BasisFactorisation Factors { get; } = new();

    public Anchor? Anchor { get; private set; }

    /// <summary>The first <see cref="Count"/> are in use.</summary>
    public Variable[] Variables => variables;

    public int Count => columns.Count;

    /// <summary>The basic variable at each place.</summary>
    public ReadOnlySpan<int> Basic => Factors.Pivots.Variables.AsSpan(0, rows.Count);

    /// <summary>Takes an LP and a basis for it, which need not be complete, and any anchor.</summary>
    public void Load(LinearModel lp, ReadOnlySpan<int> columnStatus, ReadOnlySpan<int> rowStatus, Anchor? anchor)
    {
        var (first, count) = (lp.Columns.Count, lp.Columns.Count + lp.Rows.Count);
        (model, Anchor) = (lp, anchor);
        rows.Clear();
        Buffers.Fitted(ref scales, lp.Rows.Count);
        for (var i = 0; i < lp.Rows.Count; i++)
        {
            var (indices, factors) = (lp.Rows[i].Columns, lp.Rows[i].Factors);
            var scale = scales[i] = ScaleOf(factors);
            for (var k = 0; k < indices.Length; k++)
            {
                rows.Add(indices[k], scale * factors[k]);
            }

            rows.Add(first + i, -1);
            rows.Close();
        }

        columns.Transpose(rows, count);
        Buffers.Fitted(ref variables, count);
        for (var j = 0; j < count; j++)
        {
            var status = j < first ? columnStatus[j] : rowStatus[j - first];
            variables[j] = new()
            {
                Side =
                    status == Basis.Basic ? Side.Basic
                    : status == Basis.AtUpper ? Side.Upper
                    : status == Basis.Superbasic && anchor is not null ? Side.Free
                    : Side.Lower,
                Value = anchor is not null && j < first ? anchor.Values[j] : 0,
                Weight = 1,
            };
        }

        Restore();
        nonbasicRows.Reset(rows, count);
        byPlace.Reset(rows.Count);
        byVariable.Reset(count);
        Buffers.Fitted(ref basis, count);
        Buffers.Fitted(ref column, rows.Count);
        Buffers.Fitted(ref combination, rows.Count);
        Buffers.Fitted(ref row, count);
        Factorise();
    }

    public bool IsSlackOfTangent(int variable) =>
        variable >= model.Columns.Count && model.Rows[variable - model.Columns.Count].EpigraphIndex >= 0;

    /// <summary>Undoes every shift of a cost or a bound.</summary>
    public void Restore()
    {
        var own = CollectionsMarshal.AsSpan(model.Columns);
        for (var j = 0; j < own.Length; j++)
        {
            variables[j].Define(own[j].Lower, own[j].Upper, own[j].Cost, 1);
        }

        for (var i = 0; i < rows.Count; i++)
        {
            variables[own.Length + i].Define(model.Rows[i].Lower, model.Rows[i].Upper, 0, scales[i]);
        }
    }

    /// <summary>Factorises the basis anew, and mends it where its columns are too few, too many or dependent.</summary>
    public void Factorise()
    {
        var count = 0;
        for (var j = 0; j < Count; j++)
        {
            basis[count] = j;
            count += Buffers.OneIf(variables[j].Side == Side.Basic);
        }

        Factors.Factorise(rows, columns, basis.AsSpan(0, count));
        foreach (var j in basis.AsSpan(0, count))
        {
            if (Factors.Pivots.PlaceOfVariable[j] < 0)
            {
                variables[j].MakeNonbasic(Anchor is null ? Side.Lower : Side.Free);
            }
        }

        foreach (var j in Basic)
        {
            variables[j].Side = Side.Basic;
        }

        for (var j = 0; j < Count; j++)
        {
            Admit(j);
        }
    }

    /// <summary>Works out the basic values. It corrects those that it has by what they miss, which also undoes rounding errors.</summary>
    public void ComputeValues()
    {
        var (all, places) = (variables, Factors.Pivots.PlaceOfRow);
        for (var i = 0; i < rows.Count; i++)
        {
            var sum = 0.0;
            foreach (ref readonly var entry in rows[i])
            {
                sum += entry.Value * all[entry.Index].Value;
            }

            byPlace.Add(places[i], sum);
        }

        Move(SolvedSum(), 1);
    }

    /// <summary>Works out the reduced costs.</summary>
    public void ComputeReducedCosts()
    {
        var all = variables;
        for (var place = 0; place < rows.Count; place++)
        {
            if (all[Basic[place]].Cost is not 0 and var cost)
            {
                byPlace.Add(place, cost);
            }
        }

        Factors.SolveTransposed(byPlace);
        foreach (ref var variable in all.AsSpan(0, Count))
        {
            variable.ReducedCost = variable.Cost;
        }

        foreach (var (place, dual) in byPlace.Take(combination))
        {
            foreach (ref readonly var entry in rows[Factors.Pivots.Rows[place]])
            {
                all[entry.Index].ReducedCost -= dual * entry.Value;
            }
        }

        foreach (var j in Basic)
        {
            all[j].ReducedCost = 0;
        }
    }

    /// <summary>Adds a variable's column to the sum that <see cref="SolvedSum"/> takes.</summary>
    public void AddColumn(int variable, double factor)
    {
        var places = Factors.Pivots.PlaceOfRow;
        foreach (ref readonly var entry in columns[variable])
        {
            byPlace.Add(places[entry.Index], factor * entry.Value);
        }
    }

    /// <summary>
    /// How far the basic variable at each place falls to make up for the columns that were added. It lasts until the next call.
    /// </summary>
    public ReadOnlySpan<Entry> SolvedSum()
    {
        Factors.Solve(byPlace);
        return byPlace.Take(column);
    }

    /// <summary>How far the basic variable at a place falls as each variable that can move rises. It lasts until the next call.</summary>
    public ReadOnlySpan<Entry> RowAt(int place)
    {
        byPlace.Add(place, 1);
        Factors.SolveTransposed(byPlace);
        var (values, at, all, taken, count) = (byVariable.Values, Factors.Pivots.Rows, variables, row, 0);
        var marks = byVariable.Marks.Words;
        foreach (ref readonly var entry in byPlace.Take(combination))
        {
            SparseVector.Add(values, marks, nonbasicRows[at[entry.Index]], entry.Value);
        }

        foreach (var j in byVariable.Marks)
        {
            var value = values[j];
            (taken[count], values[j]) = (new(j, value), 0);
            count += Buffers.OneIf((all[j].Side > Side.Fixed) & (Math.Abs(value) > Tolerance.Drop));
        }

        marks.Clear();
        return taken.AsSpan(0, count);
    }

    /// <summary>Lowers the basic values by a solved column times a step.</summary>
    public void Move(ReadOnlySpan<Entry> solved, double step)
    {
        var (all, basic) = (variables, Factors.Pivots.Variables);
        foreach (ref readonly var entry in solved)
        {
            all[basic[entry.Index]].Value -= step * entry.Value;
        }
    }

    /// <summary>Makes a variable basic in place of another, which becomes nonbasic at a bound.</summary>
    public void Pivot(int entering, ReadOnlySpan<Entry> solved, int place, double pivot, Side side, double reducedCost)
    {
        ref var leaving = ref variables[Basic[place]];
        leaving.MakeNonbasic(side);
        leaving.ReducedCost = reducedCost;
        Admit(Basic[place]);
        (variables[entering].Side, variables[entering].ReducedCost) = (Side.Basic, 0);
        Factors.Exchange(entering, solved, place, pivot);
    }

    public Vertex Read()
    {
        var (values, duals) = (new double[model.Columns.Count], new double[rows.Count]);
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = variables[j].Value;
        }

        for (var i = 0; i < duals.Length; i++)
        {
            duals[i] = scales[i] * variables[values.Length + i].ReducedCost;
        }

        return new(values, duals);
    }

    /// <summary>Gives the basis, and lets go of the LP.</summary>
    public Basis Unload()
    {
        var status = new Basis(new int[model.Columns.Count], new int[rows.Count]);
        for (var j = 0; j < Count; j++)
        {
            (j < status.Columns.Length ? ref status.Columns[j] : ref status.Rows[j - status.Columns.Length]) = variables[j].Status;
        }

        (model, Anchor) = (new(), null);
        return status;
    }

    private void Admit(int variable)
    {
        if (variables[variable].Side > Side.Fixed)
        {
            nonbasicRows.Include(variable, columns[variable]);
        }
    }

    /// <summary>A power of 2, so that it loses no digit, which takes a row's largest factor half of the way to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ScaleOf(double[] factors)
    {
        var largest = 0.0;
        foreach (var factor in factors)
        {
            largest = double.MaxNative(largest, Math.Abs(factor));
        }

        return largest > 0 ? Math.ScaleB(1, -(Math.ILogB(largest) / 2)) : 1;
    }
}

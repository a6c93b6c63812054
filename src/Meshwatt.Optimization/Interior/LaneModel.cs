namespace Meshwatt.Optimization.Interior;

/// <summary>One model in its lane of a batch: writes it there, scaled, and reads its solution back.</summary>
/// <param name="Pattern">The batch's nodes.</param>
/// <param name="Placement">The model, and its nodes.</param>
/// <param name="State">The batch.</param>
/// <param name="Lane">Its lane.</param>
/// <param name="CostUnit">The cost that counts as 1.</param>
internal sealed record LaneModel(BatchPattern Pattern, Placement Placement, BatchState State, int Lane, double CostUnit)
{
    private ConicModel Model => Placement.Model;

    /// <summary>Makes every node one that a model lacks: a free column with no cost, a row 0 = 0, or a constant inside its cone.</summary>
    public static void Empty(BatchPattern pattern, BatchState state)
    {
        state.Lower.All[..pattern.FirstRow].Fill(-BatchState.Far * Lanes.One);
        state.Upper.All[..pattern.FirstRow].Fill(BatchState.Far * Lanes.One);
        for (var node = pattern.FirstCone; node < pattern.FirstBorder; node += ConeRows.Size)
        {
            Lorentz.Identity(Lanes.One).Write(state.Constants, node);
        }
    }

    /// <param name="start">Values for its columns, if any are known.</param>
    public void Load(double[]? start)
    {
        var (presolve, places) = (Model.Presolve, new int[Pattern.Count]);
        for (var column = 0; column < Placement.Columns.Length; column++)
        {
            if (Placement.Columns[column] is >= 0 and var node && node < Pattern.FirstRow)
            {
                var scale = Model.Scales[column];
                State.Values[node, Lane] = start?[column] / scale ?? 0;
                State.Constants[node, Lane] = Model.Model.Columns[column].Cost * scale / CostUnit;
                (State.Lower[node, Lane], State.Upper[node, Lane]) = (presolve.Lower[column] / scale, presolve.Upper[column] / scale);
            }
        }

        foreach (var (row, node, weight) in Weighted())
        {
            LoadEntries(row, node, weight, places);
            var constant = presolve.FixedPartOf(row).Activity;
            if (node < Pattern.FirstCone)
            {
                (State.Lower[node, Lane], State.Upper[node, Lane]) = (weight * (row.Lower - constant), weight * (row.Upper - constant));
            }
            else
            {
                State.Constants[node, Lane] = weight * (constant - row.Lower);
            }
        }
    }

    /// <summary>The iterate in the model's own terms, with dual values for the rows that presolve took out too.</summary>
    public PrimalDual Read()
    {
        var (presolve, nodes) = (Model.Presolve, Placement.Columns);
        double ValueOf(int node, int column) => node < 0 ? presolve.Lower[column] : Model.Scales[column] * State.Values[node, Lane];
        double[] reducedCosts = [.. Model.Model.Columns.Select(column => column.Cost)];
        var (byNode, bound) = (new double[Pattern.FirstBorder], Model.Model.Offset);
        foreach (var (row, node, weight) in Weighted())
        {
            var (dual, isCone) = (State.Duals[node, Lane] * weight * CostUnit, node >= Pattern.FirstCone);
            byNode[node] = isCone || double.IsFinite(dual > 0 ? row.Lower : row.Upper) ? dual : 0;
            row.Subtract(byNode[node], reducedCosts);
            bound += isCone ? dual * row.Lower : 0;
        }

        var duals = Array.ConvertAll(Placement.Rows, node => node < 0 ? 0 : byNode[node]);
        presolve.RestoreDuals(duals, reducedCosts);
        for (var row = 0; row < duals.Length; row++)
        {
            bound += duals[row] == 0 ? 0 : duals[row] * (duals[row] > 0 ? presolve.Rows[row].Lower : presolve.Rows[row].Upper);
        }

        return new([.. nodes.Select(ValueOf)], Model.Scales, duals, reducedCosts, bound)
        {
            TypicalValue = Model.TypicalValue,
            TypicalPrice = CostUnit / Model.TypicalValue,
        };
    }

    private IEnumerable<(Row Row, int Node, double Weight)> Weighted()
    {
        for (var i = 0; i < Placement.Rows.Length; i++)
        {
            if (Placement.Rows[i] >= 0 && Model.Presolve.Rows[i] is var row)
            {
                yield return (row, Placement.Rows[i], Model.WeightOf(row));
            }
        }

        foreach (var (cone, first) in Model.Cones.Zip(Placement.Cones))
        {
            var weights = Model.WeightsOf(cone);
            for (var part = 0; part < ConeRows.Size; part++)
            {
                yield return (cone[part], first + part, weights[part]);
            }
        }
    }

    private void LoadEntries(Row row, int node, double weight, int[] places)
    {
        for (var at = Pattern.Starts[node]; at < Pattern.Starts[node + 1]; at++)
        {
            places[Pattern.Entries[at]] = at;
        }

        for (var i = 0; i < row.Columns.Length; i++)
        {
            if (Placement.Columns[row.Columns[i]] is >= 0 and var column)
            {
                State.Matrix[places[column], Lane] = weight * row.Factors[i] * Model.Scales[row.Columns[i]];
            }
        }
    }
}

/// <summary>An iterate in one model.</summary>
/// <param name="Values">Of its columns.</param>
/// <param name="Scales">A typical value of each.</param>
/// <param name="Duals">Of its rows, each with a sign that its bounds allow.</param>
/// <param name="ReducedCosts">The costs of its columns, less what the rows and cones pay for them.</param>
/// <param name="Constant">Any point that keeps the rows and cones costs at least this plus its values times the reduced costs.</param>
internal sealed record PrimalDual(double[] Values, double[] Scales, double[] Duals, double[] ReducedCosts, double Constant)
{
    /// <summary>The scale of most columns.</summary>
    public required double TypicalValue { get; init; }

    /// <summary>What a unit of a column typically costs.</summary>
    public required double TypicalPrice { get; init; }
}

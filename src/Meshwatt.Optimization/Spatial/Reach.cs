namespace Meshwatt.Optimization.Spatial;

/// <summary>The most that a row lets a block's column be: a constant, plus capacities or peaks with positive factors.</summary>
internal sealed record Reach(double Constant, (LocalCopy Copy, double Factor)[] Terms)
{
    /// <summary>For each column of a block, from the rows in which no other column of its own can make room for it.</summary>
    public static ILookup<int, Reach> In(Problem problem, Block block)
    {
        var limits = block
            .Copies.Where(copy => problem.RoleOf(copy.Shared) is SharedRole.Capacity or SharedRole.Peak)
            .ToDictionary(copy => copy.Local);
        List<(int Column, Reach Reach)> found = [];
        foreach (var row in block.Model.Rows.Where(row => double.IsFinite(row.Lower) != double.IsFinite(row.Upper)))
        {
            var (sign, limit) = double.IsFinite(row.Upper) ? (1, row.Upper) : (-1, -row.Lower);
            var terms = row.Columns.Zip(row.Factors, (column, factor) => (Column: column, Factor: sign * factor)).ToList();
            var (room, users) = (terms.FindAll(term => term.Factor < 0), terms.FindAll(term => term.Factor > 0));
            var isLimit = room.Count > 0 && room.TrueForAll(term => limits.ContainsKey(term.Column));
            if (isLimit && users.TrueForAll(term => block.Model.Columns[term.Column].Lower >= 0))
            {
                Reach Per(double factor) => new(limit / factor, [.. room.Select(term => (limits[term.Column], -term.Factor / factor))]);
                found.AddRange(users.Select(user => (user.Column, Per(user.Factor))));
            }
        }

        return found.ToLookup(each => each.Column, each => each.Reach);
    }

    public double At(double[] shared) => Constant + Terms.Sum(term => term.Factor * shared[term.Copy.Shared]);
}

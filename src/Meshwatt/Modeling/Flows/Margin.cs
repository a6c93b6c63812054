using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Flows;

/// <summary>Keeps a quantity away from its limits in the steps where the exact power flow found it beyond them.</summary>
internal sealed class Margin : Rule
{
    private readonly Family family;
    private readonly Linear quantity;
    private readonly Dictionary<int, (double Least, double Most)> limits = [];

    private Margin(Family family, Linear quantity) => (this.family, this.quantity) = (family, quantity);

    public override IEnumerable<Linear>? Data => limits.Count == 0 ? [] : null;

    public static Margin Watch(Block block, Family family, Linear quantity)
    {
        var margin = new Margin(family, quantity);
        block.Require(margin);
        return margin;
    }

    /// <summary>From now on the quantity must be at least this much higher, or lower if negative, than it is at the point.</summary>
    public void Move(Point point, int step, double change)
    {
        var ((least, most), moved) = (limits.GetValueOrDefault(step, (double.NegativeInfinity, double.PositiveInfinity)), point[quantity, step] + change);
        limits[step] = change > 0 ? (moved, most) : (least, moved);
    }

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        foreach (var (step, (least, most)) in limits)
        {
            var value = point[quantity, step];
            if (value < least - Tolerance.Zero || value > most + Tolerance.Zero)
            {
                rows.Add(point.Block.RowOf(family, step, value < least ? least : double.NegativeInfinity, value < least ? double.PositiveInfinity : most, (quantity, 1)));
            }
        }
    }
}

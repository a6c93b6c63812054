using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;

namespace Meshwatt.Auditing;

/// <summary>
/// Checks a tap's planned positions against its range and the planned voltages. The AC check says whether its control would take them.
/// </summary>
internal static class TapAudit
{
    /// <summary>The transformer in each step, at its planned position.</summary>
    public static Func<int, CircuitBranch> Run(Books books, CircuitBranch unit, Func<int, Complex> atFrom, Func<int, Complex> atTo)
    {
        if (unit.Control?.Settings is not { } settings || books.Site.Network.Model != NetworkModel.Ac)
        {
            return _ => unit;
        }

        var (positions, isFed) = (books.Read(ControlTraces.Of(unit, books.Circuit.Buses)), FixedPowerAudit.Fed(books, unit.From));
        var (from, to) = (FixedPowerAudit.SquaredVoltage(books, unit.From), FixedPowerAudit.SquaredVoltage(books, unit.To));
        var what = $"the tap position of {unit.Name}";
        books.Checks.AtLeast(what, step => positions[step], settings.MinPosition, "its min_position");
        books.Checks.AtMost(what, step => positions[step], settings.MaxPosition, "its max_position");
        books.Checks.Same(what, step => positions[step], step => isFed(step) ? positions[step] : settings.Position, "without a grid it is");
        books.Checks.Same(
            $"the squared voltage behind {unit.Name}",
            to,
            step => isFed(step) ? Behind(step) : to(step),
            "its tap position gives"
        );
        return step => unit.AtPosition(positions[step]);

        // Half of the series loss falls on either side of the middle, where the drop is 2·(rp + xq).
        double Behind(int step)
        {
            var placed = unit.AtPosition(positions[step]);
            var before = from(step) / (placed.Tap * placed.Tap);
            var middle = (atTo(step) + (placed.EndShunt * to(step)) - atFrom(step) - (placed.EndShunt * before)) / 2;
            return before - (2 * ((placed.R * middle.Real) + (placed.X * middle.Imaginary)));
        }
    }
}

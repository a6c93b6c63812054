using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the shunts against the planned voltages, and the injections against the case.</summary>
internal static class FixedPowerAudit
{
    public static void Run(Books books)
    {
        foreach (var shunt in books.Circuit.Shunts)
        {
            CheckShunt(books, shunt);
        }

        foreach (var same in books.Site.Network.Injections.GroupBy(injection => (injection.Node, injection.Name)))
        {
            CheckInjections(books, same.Key.Node, same.Key.Name, [.. same]);
        }
    }

    /// <summary>Whether a grid reaches a bus in a step.</summary>
    public static Func<int, bool> Fed(Books books, int bus)
    {
        var (circuit, steps) = (books.Circuit, books.Schedule.Steps);
        var grids = books.Site.Grid.Where(grid => circuit.Islands[circuit.BusOf(grid.Node)] == circuit.Islands[bus]).ToArray();
        return step => Array.Exists(grids, grid => grid.Available[steps[step]] > 0);
    }

    /// <summary>The square of a bus's planned voltage, which is 1 where the model has none.</summary>
    public static Func<int, double> SquaredVoltage(Books books, int bus)
    {
        var key = new TraceKey(Element.Node, books.Circuit.Buses[bus], "", Quantity.Voltage);
        var voltage = books.Has(key) ? books.Read(key) : null;
        return step => voltage?[step] * voltage?[step] ?? 1;
    }

    private static void CheckShunt(Books books, CircuitShunt shunt)
    {
        var (atBus, isFed) = (SquaredVoltage(books, shunt.Bus), Fed(books, shunt.Bus));
        var isOn = shunt.Control is { } control ? CheckSwitch(books, shunt, control, isFed) : null;
        Func<int, double> squared = step => (isOn?[step] ?? 1) * atBus(step);
        Check("kW", books.Injection(Element.Shunt, shunt.Node, shunt.Name, Carrier.Electricity), -shunt.Takes.Real);
        Check("kvar", books.Reactive(Element.Shunt, shunt.Node, shunt.Name), -shunt.Takes.Imaginary);

        // Without a grid its island may be dead. The AC check holds a live one to the full amount.
        void Check(string unit, double[] given, double atOne) =>
            books.Checks.Same(
                $"the {unit} of the shunt at {shunt.Node}",
                step => given[step],
                step =>
                    isFed(step)
                        ? atOne * squared(step)
                        : Math.Clamp(given[step], Math.Min(atOne, 0) * squared(step), Math.Max(atOne, 0) * squared(step)),
                "its voltage gives"
            );
    }

    /// <summary>The AC check says whether a control that measures would leave it so.</summary>
    private static double[] CheckSwitch(Books books, CircuitShunt shunt, ShuntControl control, Func<int, bool> isFed)
    {
        var (isOn, what) = (books.Read(ControlTraces.Of(shunt)), $"the switch of the shunt {shunt.Label}");
        var measures = books.Site.Network.HasVoltages && control is not { By: ShuntSignal.Time, MinVoltage: null, MaxVoltage: null };
        double Stated(int step) => control.IsOnByDefault(books.Site.Timeline, books.Schedule.Steps[step]) ? 1 : 0;
        double Allowed(int step) => measures && isFed(step) ? Math.Clamp(isOn[step], 0, 1) : Stated(step);
        books.Checks.Same(what, step => isOn[step], Allowed, "its control has it at");
        return isOn;
    }

    private static void CheckInjections(Books books, string node, string name, Injection[] injections)
    {
        var bus = books.Circuit.BusOf(node);
        var (isFed, squared) = (Fed(books, bus), SquaredVoltage(books, bus));
        var held = books.Site.Network.HasVoltages && !books.Site.IsCollapsed ? injections.Max(injection => injection.Voltage) : null;
        bool Holds(int step) =>
            held is not null
            && isFed(step)
            && !books.Site.Grid.Any(grid => grid.Node == node && grid.Available[books.Schedule.Steps[step]] > 0);
        var (kw, kvar) = (
            books.Injection(Element.Injection, node, name, Carrier.Electricity),
            books.Reactive(Element.Injection, node, name)
        );
        var (givenKw, givenKvar) = (Given(injection => injection.Kw), Given(injection => injection.Kvar));
        books.Checks.Same($"the kW of the injection at {node}", step => kw[step], givenKw, "the case has");
        books.Checks.Same(
            $"the kvar of the injection at {node}",
            step => kvar[step],
            step => Holds(step) ? kvar[step] : givenKvar(step),
            "the case has"
        );
        books.Checks.Same(
            $"the voltage at {node}",
            step => Math.Sqrt(squared(step)),
            step => Holds(step) ? held!.Value : Math.Sqrt(squared(step)),
            "its injection holds"
        );

        Func<int, double> Given(Func<Injection, Series> series)
        {
            var values = Array.ConvertAll(injections, injection => books.Schedule.Values(series(injection)));
            return step => isFed(step) ? values.Sum(each => each[step]) : 0;
        }
    }
}

using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Checks what moves power between nodes and grades, and then every balance. It runs after the other parts have read their traces.
/// </summary>
internal static class NetworkAudit
{
    public static void Run(Books books)
    {
        var site = books.Site;
        foreach (var branch in books.Circuit.Branches)
        {
            CheckBranch(books, branch);
        }

        foreach (var pipe in site.Network.InService().OfType<Pipe>().Where(pipe => !site.IsPooled(pipe.Carries)))
        {
            CheckPipe(books, pipe);
        }

        foreach (var branch in site.Network.Branches)
        {
            CheckPurchase(books, branch);
        }

        FixedPowerAudit.Run(books);
        foreach (var node in site.Nodes.Keys)
        {
            CheckVoltage(books, node);
            foreach (var (name, grade) in site.Carriers)
            {
                var (taken, given) = (
                    books.Injection(Element.Downgrade, node, name, name),
                    books.Injection(Element.Downgrade, node, name, grade.Feeds)
                );
                books.Checks.AtLeast($"the {name} used as {grade.Feeds} at {node}", step => -taken[step], 0, "zero");
                books.Checks.Same(
                    $"the {grade.Feeds} made from {name} at {node}",
                    step => given[step],
                    step => -taken[step],
                    $"the {name} used is"
                );
            }
        }

        CheckBalances(books);
    }

    private static void CheckBranch(Books books, CircuitBranch branch)
    {
        var (from, to) = (End(branch.From), End(branch.To));
        var (atFrom, atTo) = (FixedPowerAudit.SquaredVoltage(books, branch.From), FixedPowerAudit.SquaredVoltage(books, branch.To));
        var isFed = FixedPowerAudit.Fed(books, branch.From);
        var placed = TapAudit.Run(books, branch, step => new(from.Kw[step], from.Kvar[step]), step => new(to.Kw[step], to.Kvar[step]));
        CheckLoss("kW", from.Kw, to.Kw, branch.R, each => each.EndShunt.Real);
        CheckLoss("kvar", from.Kvar, to.Kvar, branch.X, each => each.EndShunt.Imaginary);
        books.LossKwh += books.Total(step => -from.Kw[step] - to.Kw[step]);

        // A current depends on the exact voltage, which only the AC check knows.
        books.Checks.AtMost(
            $"the kVA in branch {branch.Name}",
            step => Math.Max(double.Hypot(from.Kw[step], from.Kvar[step]), double.Hypot(to.Kw[step], to.Kvar[step])),
            branch.LimitsCurrent || branch.IsRatingIgnored ? null : branch.Kva,
            "its rating"
        );

        (double[] Kw, double[] Kvar) End(int bus) =>
            (
                books.Injection(Element.Branch, books.Circuit.Buses[bus], branch.Name, Carrier.Electricity),
                books.Reactive(Element.Branch, books.Circuit.Buses[bus], branch.Name)
            );

        void CheckLoss(string unit, double[] a, double[] b, double series, Func<CircuitBranch, double> endShunt)
        {
            var shunt = endShunt(branch);
            var (what, leaving, entering) = ($"the {unit} leaving branch {branch.Name}", Leaving(a, b), Entering(a, b));
            if (books.Site.Network.Model == NetworkModel.Transport)
            {
                books.Checks.Same(what, leaving, entering, "it is lossless and takes in");
            }
            else if (series >= 0)
            {
                books.Checks.AtMost(
                    what,
                    leaving,
                    step => entering(step) - LeastTaken(step),
                    shunt == 0 ? "what enters" : "what enters, less what its shunts take"
                );
            }

            // An island may be dead, and its shunts then neither take nor give.
            double LeastTaken(int step) =>
                shunt == 0 || (shunt > 0 && !isFed(step))
                    ? 0
                    : endShunt(placed(step)) * ((atFrom(step) / Math.Pow(placed(step).Tap, 2)) + atTo(step));
        }
    }

    /// <summary>A branch that is not built is no part of the circuit, so any flow in it is a trace that nothing accounts for.</summary>
    private static void CheckPurchase(Books books, Branch branch)
    {
        if (branch.Choice is not { Built: true } choice)
        {
            return;
        }

        var rivals = books.Site.Network.Branches.Count(other =>
            other is { Choice.Built: true, Replaces: not null } && other.Replaces == branch.Replaces
        );
        books.Checks.Require(rivals <= 1, $"more than one branch replaces {branch.Replaces}");
        books.Checks.Require(!branch.IsSized || choice.Kw >= 0, $"branch {branch.Name} is built without a size");
        books.Checks.AtMost($"the size of branch {branch.Name}", choice.Kw ?? 0, branch.StatedRating(books.Site), "its stated rating");
        if (branch.Investment > 0)
        {
            books.Buy(branch.Title, branch.Investment, branch.Lifetime);
        }
    }

    private static void CheckPipe(Books books, Pipe pipe)
    {
        var (from, to) = (
            books.Injection(Element.Pipe, pipe.From, pipe.Name, pipe.Carries),
            books.Injection(Element.Pipe, pipe.To, pipe.Name, pipe.Carries)
        );
        var entering = Entering(from, to);
        books.Checks.AtMost($"the {pipe.Carries} entering pipe {pipe.Name}", entering, pipe.Rating(books.Site), "its kw");
        if (pipe.MinKw > 0)
        {
            books.Checks.AtLeast(
                $"the {pipe.Carries} entering pipe {pipe.Name}",
                step => entering(step) > Comparisons.Rounding ? entering(step) : pipe.MinKw,
                pipe.MinKw,
                "its min_kw"
            );
        }

        books.Checks.Same(
            $"the {pipe.Carries} leaving pipe {pipe.Name}",
            Leaving(from, to),
            step => (1 - pipe.Loss) * entering(step),
            "its loss leaves"
        );
        books.PipeLossKwh += books.Total(step => -from[step] - to[step]);
    }

    private static void CheckVoltage(Books books, string node)
    {
        var key = new TraceKey(Element.Node, node, "", Quantity.Voltage);
        var (voltage, band) = (books.Read(key), books.Site.Network.Voltage);
        if (books.Has(key) && !books.Site.IsPooled(Carrier.Electricity))
        {
            books.Checks.AtLeast($"the voltage at {node}", step => voltage[step], band.Min, "the band");
            books.Checks.AtMost($"the voltage at {node}", step => voltage[step], band.Max, "the band");
        }
    }

    private static void CheckBalances(Books books)
    {
        var balances = books
            .ReadTraces.Where(trace => trace.Key.Quantity is Quantity.Injection or Quantity.Reactive)
            .GroupBy(
                trace =>
                    trace.Key.Quantity == Quantity.Reactive
                        ? Balance("reactive power", Carrier.Electricity, trace.Key.Node)
                        : Balance(trace.Key.Carrier, trace.Key.Carrier, trace.Key.Node),
                trace => trace.Value
            );
        foreach (var balance in balances)
        {
            var (supply, use) = (new double[books.Schedule.Steps.Count], new double[books.Schedule.Steps.Count]);
            foreach (var values in balance)
            {
                for (var step = 0; step < values.Length; step++)
                {
                    (values[step] > 0 ? supply : use)[step] += Math.Abs(values[step]);
                }
            }

            books.Checks.Same(
                $"the supply of {balance.Key.What} {(balance.Key.Node is { } node ? $"at {node}" : "on the site")}",
                step => supply[step],
                step => use[step],
                "its use is"
            );
        }

        (string What, string? Node) Balance(string what, string carrier, string node) => (what, books.Site.IsPooled(carrier) ? null : node);
    }

    private static Func<int, double> Entering(double[] a, double[] b) => step => Math.Max(-a[step], 0) + Math.Max(-b[step], 0);

    private static Func<int, double> Leaving(double[] a, double[] b) => step => Math.Max(a[step], 0) + Math.Max(b[step], 0);
}

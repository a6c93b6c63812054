using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>Pipes between nodes, and grades that serve the carrier below them.</summary>
internal static class ThermalFlow
{
    public static void AddPipes(Period period)
    {
        foreach (var pipe in period.Site.Network.InService(orMayBe: true).OfType<Pipe>().Where(pipe => !period.Site.IsPooled(pipe.Carries)))
        {
            var (from, to) = (
                new Component(period, Element.Pipe, pipe.From, pipe.Name),
                new Component(period, Element.Pipe, pipe.To, pipe.Name)
            );
            var kw = pipe.Rating(period.Site);
            var (most, limit) = (
                period.Design.Branches[pipe.Name]?.Carries ?? kw ?? double.PositiveInfinity,
                kw is null ? null : Invariant($"the {kw:G6} kW of pipe {pipe.Name}")
            );
            var (forward, backward) = (from.Variable("forward", most, limit), from.Variable("backward", most, limit));
            from.RequireEither("direction", forward, backward);
            if (pipe.MinKw > 0)
            {
                // It carries nothing, or falls short of its minimum by nothing.
                var (entering, lacking) = (from.Variable("entering", most, limit), from.Variable("below_minimum", pipe.MinKw));
                from.Require("entering_kw", entering == forward + backward);
                from.Require(
                    "minimum",
                    entering + lacking >= pipe.MinKw,
                    Invariant($"the min_kw of {pipe.MinKw:G6} kW of pipe {pipe.Name}")
                );
                from.RequireEither("shut_or_flowing", entering, lacking);
            }

            from.Inject(pipe.Carries, ((1 - pipe.Loss) * backward) - forward);
            to.Inject(pipe.Carries, ((1 - pipe.Loss) * forward) - backward);
        }
    }

    /// <summary>Comes after everything else that injects, since it serves only the places where a grade is found.</summary>
    public static void AddDowngrades(Period period)
    {
        var site = period.Site;
        var found = new Queue<(string Node, string Grade)>(period.Traces.Keys.Select(key => (key.Node, key.Carrier)));
        var done = new HashSet<(string, string)>();
        while (found.TryDequeue(out var next))
        {
            if (site.Carriers.TryGetValue(next.Grade, out var grade) && done.Add(next))
            {
                var downgrade = new Component(period, Element.Downgrade, next.Node, next.Grade);
                var kw = downgrade.Variable("downgrade");
                downgrade.Inject(next.Grade, -kw);
                downgrade.Inject(grade.Feeds, kw);
                found.Enqueue((next.Node, grade.Feeds));
            }
        }
    }
}

using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>A search gives a transformer that it sizes the impedance of its largest rating. Built smaller it loses more, so the design is run again.</summary>
internal static class SizedTransformers
{
    /// <summary>The run keeps to a polygon inside each rating, so it needs a little more than the exact flow did.</summary>
    private const double Headroom = 1.002;

    /// <summary>The solution as built, with the search's bound. One that cannot be run so is left to fail its AC check.</summary>
    public static Solved Rerun(Solver solver, string stage, Solved search, double gap, Budget budget)
    {
        var (site, design) = (search.Model.Design.Site, search.Readout!);
        var branches = design.Branches.ToDictionary();
        var built = site.Network.Transformers.Where(unit => BranchDesign.HasOpenImpedance(unit) && branches[unit.Name].Built).ToList();
        if (built.Count == 0)
        {
            return search;
        }

        built.ForEach(unit => branches[unit.Name] = new(true, Math.Min(unit.Kva, Headroom * branches[unit.Name].Kw!.Value)));
        var settings = search.Model.Design.Settings with { FixedSizes = design.Sizes };
        var run = solver.Solve(
            $"{stage}, as built",
            (design with { Branches = branches }).AsBuilt(site),
            design.Dispatch.Schedule,
            0.5,
            settings,
            gap
        );
        return run.Readout is null ? search : run.Under(search.Outcome.Bound, gap, budget);
    }
}

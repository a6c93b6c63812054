using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Results;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Search;

/// <summary>
/// A search gives a transformer that it sizes the impedance of its largest rating. Built smaller it loses more, so the design is run again.
/// </summary>
internal static class SizedTransformers
{
    /// <summary>The run keeps to a polygon inside each rating, so it needs a little more than the exact flow did.</summary>
    private const double Headroom = 1.002;

    /// <summary>A search's design with those transformers a little larger, and not yet priced; null where it builds none.</summary>
    public static SolvedPlan? WithHeadroom(PlanOutcome found)
    {
        var (plan, sites) = (found.Plan!, found.Model.Models.Select(model => model.Design.Site));
        var units = sites
            .Zip(plan.Years, (site, year) => BuiltIn(site, year.Readout.Branches))
            .SelectMany(built => built)
            .GroupBy(unit => unit.Name)
            .ToDictionary(same => same.Key, same => same.Min(unit => unit.Kva));
        return units.Count == 0 ? null : new([.. plan.Futures.Select(future => WithHeadroom(future, units))]);
    }

    private static IEnumerable<Transformer> BuiltIn(Site site, IReadOnlyDictionary<string, BranchChoice> choices) =>
        site.Network.Transformers.Where(unit =>
            site.Network.HasVoltages && BranchDesign.HasOpenImpedance(unit) && choices[unit.Name].Built
        );

    /// <param name="future">The design.</param>
    /// <param name="mostKva">By name, the largest rating of each such transformer.</param>
    private static SolvedFuture WithHeadroom(SolvedFuture future, Dictionary<string, double> mostKva)
    {
        double Larger(string unit, double kva) => Math.Min(mostKva[unit], Headroom * kva);
        BranchChoice Enlarged(string branch, BranchChoice choice) =>
            choice.Built && mostKva.ContainsKey(branch) ? new(true, Larger(branch, choice.Kw!.Value)) : choice;
        SolvedYear EnlargedYear(SolvedYear year)
        {
            var branches = year.Readout.Branches.ToDictionary(each => each.Key, each => Enlarged(each.Key, each.Value));
            return year with { Readout = year.Readout with { Branches = branches } };
        }

        Build? EnlargedBuild(Build build)
        {
            if (build.Branch is not { } unit || !mostKva.ContainsKey(unit))
            {
                return build;
            }

            // An enlargement goes where the headroom of an earlier stage has reached the largest rating already.
            var before = future.Schedule!.Builds.Where(each => each.Branch == unit && each.Year < build.Year).Sum(each => each.Kw!.Value);
            var added = Larger(unit, before + build.Kw!.Value) - Larger(unit, before);
            return before > 0 && added <= PurchaseSchedule.Negligible ? null : build with { Kw = added };
        }

        var schedule = future.Schedule is { } own ? own with { Builds = [.. own.Builds.Select(EnlargedBuild).OfType<Build>()] } : null;
        return new([.. future.Years.Select(EnlargedYear)], schedule);
    }
}

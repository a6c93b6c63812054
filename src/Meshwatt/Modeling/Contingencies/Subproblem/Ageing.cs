using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>A promise to survive holds in every year of the study, so it is kept with each machine as it is in its weakest.</summary>
internal static class Ageing
{
    public static Asset AtWeakest(Design design, Asset asset) => asset with { Fitness = design.Valuation.LeastFitness(asset.Technology) };

    /// <summary>
    /// What the weakest year has of a pre-contingency state of the plan's mean year. A store is as full, and as many units run.
    /// </summary>
    public static double ShareLeft(Design design, StateKey key)
    {
        var technology = key.Kind == StateKind.FuelKwh ? null : design.Site.Technologies.GetValueOrDefault(key.Name);
        var followsSize = technology is not null && (technology.Store is not null || technology.IsCommitted(design.Site));
        return followsSize ? design.Valuation.LeastFitness(technology!) / design.Valuation.Fitness(technology!) : 1;
    }
}

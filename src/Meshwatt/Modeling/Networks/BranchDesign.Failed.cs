using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

internal sealed partial class BranchDesign
{
    /// <summary>The same decisions, at emergency ratings.</summary>
    public BranchDesign(BranchDesign intact, Design failed)
    {
        (design, open, inPlaceOfAnother, TypicalKw) = (failed, intact.open, intact.inPlaceOfAnother, intact.TypicalKw);

        // A fault is worked out for one choice of the candidates, and leaves none open between its islands.
        Separation = new(failed, _ => null);
        foreach (var branch in intact.design.Site.Network.Branches)
        {
            if (intact[branch.Name] is { } decision)
            {
                decisions[branch.Name] = decision with { Carries = Fault.Overload(intact.design.Site, branch) * decision.Carries };
            }
        }
    }
}

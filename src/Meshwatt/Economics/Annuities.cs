using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Economics;

/// <summary>Spreads capital evenly over each technology's lifetime, and takes running costs as they are.</summary>
internal sealed class Annuities(double discountRate) : IValuation
{
    public double OfInvestment(Technology technology) =>
        Math.Abs(discountRate) < 1e-12 ? 1 / technology.Lifetime : discountRate / (1 - Math.Pow(1 + discountRate, -technology.Lifetime));

    public double Of(CostCategory category) => 1;
}

using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Turns amounts paid at different times into the yearly cost that is minimised.</summary>
internal interface IValuation
{
    /// <summary>The yearly cost of each unit of money spent on new equipment.</summary>
    double OfInvestment(Technology technology);

    /// <summary>What each unit of a running cost counts for.</summary>
    double Of(CostCategory category);
}

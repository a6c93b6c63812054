using Meshwatt.Domain;

namespace Meshwatt.Modeling.Valuation;

internal static class Valuations
{
    public static IValuation Of(Site site) =>
        site.Finance.Years is { } years ? new LifeCycle(site.Finance, years) : new Annuities(site.Finance.DiscountRate);
}

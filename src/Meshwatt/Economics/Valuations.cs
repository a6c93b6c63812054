using Meshwatt.Cases;
using Meshwatt.Modeling;

namespace Meshwatt.Economics;

internal static class Valuations
{
    public static IValuation Of(Site site) => new Annuities(site.Finance.DiscountRate);
}

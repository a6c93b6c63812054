using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The most new PV that each node, and the whole network, takes.</summary>
public sealed record HostingResult : StudyResult
{
    internal HostingResult(Site site, HostingReport hosting, AcReport acFlow)
        : base(site) => (Hosting, AcFlow) = (hosting, acFlow);

    /// <summary>The amounts, and the limits that bind.</summary>
    public HostingReport Hosting { get; internal init; }

    /// <summary>The exact AC power flow of every step, with the best placed PV in place.</summary>
    public AcReport AcFlow { get; internal init; }
}

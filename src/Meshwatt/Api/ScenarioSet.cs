using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using static Meshwatt.OptionRange;

namespace Meshwatt;

/// <summary>The scenarios of a case, read as futures that one design must serve, each as likely as its weight says.</summary>
public sealed class ScenarioSet
{
    private ScenarioSet(Case @case, FutureSet futures) => (Case, Futures) = (@case, futures);

    /// <summary>The case before any scenario changes it.</summary>
    public Case Case { get; }

    internal FutureSet Futures { get; }

    /// <summary>Reads every scenario whose weight is above 0.</summary>
    /// <param name="file">The case. A <see cref="Meshwatt.Case"/> will do too.</param>
    /// <param name="riskWeight">From 0 to 1, how much the dearest futures' mean cost (CVaR) counts beside the expected cost.</param>
    /// <param name="riskTail">The probability of those dearest futures together; by default 10%.</param>
    /// <exception cref="UsageException">The case is already in one scenario, or there is a tail without a weight.</exception>
    /// <exception cref="CaseException">The scenarios have mistakes, or cannot share a design.</exception>
    public static ScenarioSet Read(CaseFile file, double? riskWeight = null, double? riskTail = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        Require(riskWeight is null or (>= 0 and <= 1), riskWeight, "a share from 0 to 1");
        Require(riskTail is null or (>= 0.001 and < 1), riskTail, "a share from 0.001 to below 1");
        if (riskTail is not null && riskWeight is null)
        {
            throw new UsageException(
                "--risk-tail says which futures are the worst, and not how much they count; add --risk-weight, such as 0.5."
            );
        }

        if (file.Scenario is not null)
        {
            throw new UsageException("--across-scenarios cannot be combined with --scenario; leave out one of them.");
        }

        var risk = riskWeight is { } weight ? new Risk(weight, riskTail ?? Risk.UsualTail) : null;
        return new(Case.Read(file), FutureSet.OfScenarios(file, risk));
    }
}

using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Hosting;

/// <summary>
/// Grows PV in fixed shares until the first limit binds. It searches on a few steps, and adds whichever other step then fails worst.
/// </summary>
/// <param name="headroom">The limits.</param>
/// <param name="steps">The steps to start from.</param>
/// <param name="budget">Once it is spent, amounts are tested on those steps alone.</param>
internal sealed class Growth(Headroom headroom, IEnumerable<int> steps, Budget budget)
{
    /// <summary>PV of a terawatt that breaks nothing is taken to have no limit.</summary>
    private const double Unlimited = 1e9;
    private const double Precision = 1e-6;
    private const double SmallestKw = 1e-4;

    /// <summary>The amount rises in this many even strides to a known size, since a limit may bind on the way and be left again.</summary>
    private const int Strides = 8;

    public List<int> Steps { get; } = [.. steps];

    public static double[] Times(double[] shares, double kw) => Array.ConvertAll(shares, share => share * kw);

    /// <summary>The most kW in all, with the given share of it at each bus.</summary>
    /// <param name="shares">They sum to 1.</param>
    /// <param name="guess">A size from which to start.</param>
    public HostingCapacity Largest(double[] shares, double guess)
    {
        while (true)
        {
            var found = LargestOnSteps(shares, guess);
            var (kw, worst, tested) = (Times(shares, found.Kw ?? Unlimited), (Step: -1, Excess: 0.0), 0);
            foreach (var step in headroom.Steps.TakeWhile(_ => !budget.IsSpent))
            {
                worst = headroom.Worst(kw, step) is var (_, excess) && excess > worst.Excess ? (step, excess) : worst;
                tested++;
            }

            if (worst.Step < 0 || Steps.Contains(worst.Step))
            {
                return found with { IsProved = worst.Step < 0 && (tested == headroom.Steps.Count || Steps.Count == headroom.Steps.Count) };
            }

            Steps.Add(worst.Step);
            guess = found.Kw ?? guess;
        }
    }

    /// <summary>The same, on the steps that are known so far.</summary>
    public HostingCapacity LargestOnSteps(double[] shares, double guess)
    {
        HostingLimit? Broken(double kw) =>
            Steps.Select(step => headroom.Worst(Times(shares, kw), step)).MaxBy(worst => worst?.Excess ?? 0)?.Limit;
        var stride = Math.Max(guess, SmallestKw) / Strides;
        var (passed, failed) = (0.0, stride);
        HostingLimit? limit;
        while ((limit = Steps.Count == 0 ? null : Broken(failed)) is null)
        {
            (passed, failed) = (failed, failed + Math.Max(stride, failed / 4));
            if (passed >= Unlimited)
            {
                return new(null, null, false);
            }
        }

        while (failed - passed > Math.Max(Precision * failed, SmallestKw))
        {
            var middle = (passed + failed) / 2;
            (passed, failed, limit) = Broken(middle) is { } broken ? (passed, middle, broken) : (middle, failed, limit);
        }

        return new(passed, limit, false);
    }
}

namespace Meshwatt.Domain;

/// <summary>The step of a case's electric load files, where it is shorter than the case's, and the case read again at that step.</summary>
internal sealed class MeterStep
{
    private readonly Lazy<Site> site;

    public MeterStep(int minutes, Func<Site> read)
    {
        Minutes = minutes;
        site = new(read);
    }

    /// <summary>It divides the case's step, and is never below the shortest that a case may have.</summary>
    public int Minutes { get; }

    /// <summary>The case as it was written, on steps of <see cref="Minutes"/>.</summary>
    /// <exception cref="CaseException">A value that passed as a mean over the longer step is out of range.</exception>
    public Site Site => site.Value;
}

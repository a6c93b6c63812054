using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies;

internal static class Planning
{
    public static StudyResult Run(Site site, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation) => throw new NotImplementedException();

    public static ModelSize Measure(Site site, PlanOptions options) => throw new NotImplementedException();

    public static void WriteMps(Site site, PlanOptions options, TextWriter writer) => throw new NotImplementedException();
}

/// <summary>How large a plan's model is, and the method that would solve it.</summary>
internal sealed record ModelSize(int Steps, int Blocks, long Rows, long Columns, int Integers, SolveMethod Method);

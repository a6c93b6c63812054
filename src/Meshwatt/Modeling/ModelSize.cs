using Meshwatt.Domain;

namespace Meshwatt.Modeling;

/// <summary>How large a model is, and the method that would solve it.</summary>
internal sealed record ModelSize(int Steps, int Blocks, long Rows, long Columns, int Integers, SolveMethod Method)
{
    /// <summary>For each row and column, what the leanest measured solve needs, so that no model which fits is refused.</summary>
    private const double LeastBytesEach = 350;

    /// <summary>More rows and columns than a load, a device or a branch has in a step.</summary>
    private const int MostPerElement = 50;

    /// <summary>Most of the machine's memory, or less under a container's limit or <c>DOTNET_GCHeapHardLimit</c>.</summary>
    public static long AvailableBytes =>
        Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes);

    /// <summary>Whether the counts are those of one day, scaled up.</summary>
    public bool IsEstimate { get; init; }

    /// <summary>The model that runs a design made on sampled days through the whole year, if one follows.</summary>
    public ModelSize? Year { get; init; }

    public double LeastBytes => LeastBytesEach * (Largest.Rows + Largest.Columns);

    public bool Fits => LeastBytes <= AvailableBytes;

    /// <summary>What it needs beside what there is, in words.</summary>
    public string Memory => $"at least {InUnits(LeastBytes)} of memory, and {InUnits(AvailableBytes)} can be had here";

    private ModelSize Largest => Year is { } year && year.Rows + year.Columns > Rows + Columns ? year : this;

    /// <summary>More than the rows and columns of a site's model, from the case alone.</summary>
    public static double AtMost(Site site, int steps) => (double)MostPerElement * steps * Elements(site);

    /// <summary>How many loads, devices, branches and connections a site has.</summary>
    public static int Elements(Site site) => site.Network.Branches.Count() + site.Grid.Count + site.Nodes.Values.Sum(Elements);

    public static bool SurelyFits(double rowsAndColumns) => LeastBytesEach * rowsAndColumns <= AvailableBytes;

    /// <summary>The size of both in one problem.</summary>
    public ModelSize Plus(ModelSize other) =>
        this with
        {
            Blocks = Blocks + other.Blocks,
            Rows = Rows + other.Rows,
            Columns = Columns + other.Columns,
            Integers = Integers + other.Integers,
        };

    /// <param name="isPlan">Whether it is a plan's model, which can do with fewer days, and not a dispatch's.</param>
    /// <exception cref="NoPlanException">It does not fit in the memory.</exception>
    public void RequireMemory(bool isPlan)
    {
        if (!Fits)
        {
            var remedy = isPlan
                ? "Name a CSV file of days in time.days, which need no run through the whole year"
                : "Solve it in windows with --roll 24";
            throw new NoPlanException(
                NoPlanReason.TooLarge,
                Invariant($"The model is too large: with about {Largest.Rows:N0} constraints and {Largest.Columns:N0} variables ")
                    + $"it needs {Memory}. {remedy}, "
                    + "lengthen time.step_minutes, join neighbouring nodes, or use a machine with more memory."
            );
        }
    }

    private static int Elements(Node node) =>
        node.Loads.Count + node.Existing.Count + node.Candidates.Count + node.Zones.Count + node.Vehicles.Count;

    private static string InUnits(double bytes) => bytes < 1e9 ? Invariant($"{bytes / 1e6:N0} MB") : Invariant($"{bytes / 1e9:N1} GB");
}

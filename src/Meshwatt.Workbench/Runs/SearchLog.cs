namespace Meshwatt.Workbench.Runs;

/// <summary>The course of a search, in few enough points to draw and to keep.</summary>
internal sealed class SearchLog
{
    public const int MostPoints = 1000;

    private readonly Lock gate = new();
    private List<Progress> points = [];

    public IReadOnlyList<Progress> Points
    {
        get
        {
            lock (gate)
            {
                return [.. points];
            }
        }
    }

    /// <summary>When it is full, every other point of the older half goes.</summary>
    public void Add(Progress point)
    {
        lock (gate)
        {
            if (
                points is [.., var before, var last]
                && before with { Seconds = point.Seconds } == point
                && last with { Seconds = point.Seconds } == point
            )
            {
                points.RemoveAt(points.Count - 1);
            }
            else if (points.Count == MostPoints)
            {
                points = [.. points.Where((_, i) => i % 2 == 0 || i >= MostPoints / 2)];
            }

            points.Add(point);
        }
    }
}

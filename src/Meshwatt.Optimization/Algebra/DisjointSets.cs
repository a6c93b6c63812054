namespace Meshwatt.Optimization;

/// <summary>Union-find over the numbers from 0 up.</summary>
public sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    /// <summary>The member that stands for a number's set.</summary>
    public int Find(int member)
    {
        while (parent[member] != member)
        {
            parent[member] = parent[parent[member]];
            member = parent[member];
        }

        return member;
    }

    public void Unite(ReadOnlySpan<int> members)
    {
        foreach (var member in members)
        {
            parent[Find(member)] = Find(members[0]);
        }
    }
}

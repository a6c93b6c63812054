namespace Meshwatt.Optimization;

/// <summary>
/// A <see cref="LazyConstraint"/> that rests on its <see cref="LazyConstraint.Inputs"/> alone, and so can be put into a part of its
/// problem.
/// </summary>
public interface IRewritable
{
    /// <summary>Requires the same of another block, in whose variables <paramref name="rewrite"/> gives each input.</summary>
    void RequireIn(Block block, Func<Linear, Linear> rewrite);
}

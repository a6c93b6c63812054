namespace Meshwatt.Optimization;

/// <summary>Cuts short work that has no budget to pass down: the building of a model, and the separation of lazy constraints.</summary>
public static class Interruptible
{
    [ThreadStatic]
    private static Budget? current;

    /// <summary>That of the work which this thread is doing.</summary>
    internal static Budget Budget => current ?? Budget.Unlimited;

    /// <summary>Does the work, and tells whether it got to its end before the budget was spent.</summary>
    public static bool Try(Budget budget, Action work)
    {
        var outer = current;
        current = budget;
        try
        {
            work();
            return true;
        }
        catch (InterruptedException)
        {
            return false;
        }
        finally
        {
            current = outer;
        }
    }

    /// <summary>Leaves the work that this thread is doing, if its budget is spent.</summary>
    internal static void Check()
    {
        if (current is { IsSpent: true })
        {
            throw new InterruptedException();
        }
    }

    private sealed class InterruptedException : Exception;
}

namespace Meshwatt.Optimization;

/// <summary>HiGHS's status of each column and row.</summary>
internal sealed record Basis(int[] Columns, int[] Rows)
{
    public const int AtLower = 0;
    public const int Basic = 1;
    public const int AtUpper = 2;

    /// <summary>Nonbasic, but between its bounds.</summary>
    public const int Superbasic = 3;

    /// <summary>At a bound, whichever suits.</summary>
    public const int Nonbasic = 4;
}

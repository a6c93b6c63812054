namespace Meshwatt;

/// <summary>How the model is solved. Every method gives a valid bound.</summary>
public enum SolveMethod
{
    /// <summary>Chosen by the model's size.</summary>
    Auto,

    /// <summary>One mixed-integer programme. It suits small cases.</summary>
    Whole,

    /// <summary>Split by time, and solved on all cores.</summary>
    Decomposed,
}

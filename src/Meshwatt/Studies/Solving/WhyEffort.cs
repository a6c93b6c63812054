namespace Meshwatt;

/// <summary>How much time goes into explaining a plan.</summary>
public enum WhyEffort
{
    /// <summary>A small part of the search's.</summary>
    Brief,

    /// <summary>The plan is not explained.</summary>
    None,

    /// <summary>Brief where the model is small, and none where that would take seconds.</summary>
    IfSmall,

    /// <summary>What it takes to try each rejected candidate in a design, within the time limit.</summary>
    Full,
}

namespace Meshwatt.Modeling;

/// <summary>Equipment that may need time before it can take up load in an outage.</summary>
internal interface ISlowToStart
{
    double StartMinutes { get; }
}

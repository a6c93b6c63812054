namespace Meshwatt;

/// <summary>What a user's file holds.</summary>
public enum FileKind
{
    /// <summary>A case, or a file that cannot be opened, of which the case's reader says why.</summary>
    Case,

    /// <summary>Meter readings, prices or other values over time.</summary>
    Series,

    /// <summary>Temperature and sunshine.</summary>
    Weather,

    /// <summary>One or more URDB rates.</summary>
    Tariff,

    /// <summary>A MATPOWER, pandapower or OpenDSS network.</summary>
    Network,
}

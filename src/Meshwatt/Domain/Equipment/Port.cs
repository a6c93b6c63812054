namespace Meshwatt.Domain;

/// <summary>Where equipment meets the balance of one carrier at its node.</summary>
/// <param name="Carrier">The carrier's name.</param>
/// <param name="Kind">Which way the power flows, and how freely.</param>
internal readonly record struct Port(string Carrier, PortKind Kind)
{
    /// <summary>Whether power leaves the equipment there.</summary>
    public bool IsOutput => Kind is PortKind.Output or PortKind.ByProduct or PortKind.CoProduct;
}

/// <summary>Which way the power at a port flows, and how freely.</summary>
internal enum PortKind
{
    /// <summary>It takes the carrier, and gives nothing without it.</summary>
    Input,

    /// <summary>It gives the carrier.</summary>
    Output,

    /// <summary>It gives the carrier along with its main output, and vents what is not wanted.</summary>
    ByProduct,

    /// <summary>It gives the carrier along with its main output, and cannot vent it.</summary>
    CoProduct,

    /// <summary>It draws heat from the carrier, which uses up a grade of heat, and supplies a grade of cooling.</summary>
    HeatSource,
}

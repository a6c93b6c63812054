using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling;

/// <summary>A technology's equations. It only gives and takes power at its own node, through the ports that it declares.</summary>
internal interface IEquipment
{
    /// <summary>Adds its variables and constraints for one period, which may be an outage.</summary>
    void Operate(Device device);

    /// <summary>
    /// Upper limits on the further kW of electricity that it could give at once and keep up for <paramref name="hours"/>.
    /// Its reserve is the least of them; with none, it holds no reserve. It is asked after <see cref="Operate"/>, if it gives electricity.
    /// </summary>
    IReadOnlyList<Linear> ReserveLimits(Device device, double hours) => [];

    /// <summary>Whether it burns more for each kWh at part load, and from a tank that an outage can empty.</summary>
    bool RationsFuel(Site site) => false;

    /// <summary>
    /// Whether nothing limits it in an outage but what its technology declares: size, yield, store, burner, rating and start-up time.
    /// Outages that lean on it can then be passed without solving its equations.
    /// </summary>
    bool RunsAsDeclared(Site site) => false;
}

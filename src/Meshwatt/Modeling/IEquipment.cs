namespace Meshwatt.Modeling;

/// <summary>A technology's equations. It only gives and takes power at its own node.</summary>
internal interface IEquipment
{
    void Operate(Device device);
}

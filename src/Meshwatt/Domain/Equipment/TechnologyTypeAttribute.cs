namespace Meshwatt.Domain;

/// <summary>Gives a technology record its <c>type</c> in the case file. The reader finds every record that has one.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class TechnologyTypeAttribute(string type, string help) : Attribute
{
    public string Type { get; } = type;

    public string Help { get; } = help;
}

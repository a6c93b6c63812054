using System.Collections.Concurrent;
using System.Reflection;
using Meshwatt.Domain;

namespace Meshwatt.Auditing.Devices;

/// <summary>How the audit checks one type of technology. It is written from the type's description, not from its equations.</summary>
internal abstract class DeviceRule
{
    private static readonly ConcurrentDictionary<Assembly, Dictionary<Type, DeviceRule>> ByAssembly = [];

    protected abstract Type Subject { get; }

    /// <summary>The rule for exactly this type, from the assembly that holds the type; null where there is none.</summary>
    public static DeviceRule? For(Technology technology) =>
        ByAssembly.GetOrAdd(technology.GetType().Assembly, RulesIn).GetValueOrDefault(technology.GetType());

    /// <summary>Checks every trace of the equipment, and gives the output on which <c>om_per_kwh</c> is paid.</summary>
    public abstract Func<int, double> Run(DeviceAudit device);

    private static Dictionary<Type, DeviceRule> RulesIn(Assembly assembly) =>
        assembly
            .GetTypes()
            .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(DeviceRule)))
            .Select(type => (DeviceRule)Activator.CreateInstance(type)!)
            .ToDictionary(rule => rule.Subject);
}

/// <summary>The rule for <typeparamref name="T"/>. The audit finds every class that derives from it.</summary>
internal abstract class DeviceRule<T> : DeviceRule
    where T : Technology
{
    protected sealed override Type Subject => typeof(T);

    public sealed override Func<int, double> Run(DeviceAudit device) => Check((T)device.Technology, device);

    /// <inheritdoc cref="DeviceRule.Run"/>
    protected abstract Func<int, double> Check(T technology, DeviceAudit device);
}

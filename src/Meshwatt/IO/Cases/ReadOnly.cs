using System.Collections.ObjectModel;

namespace Meshwatt.IO.Cases;

/// <summary>Gives a case collections that no cast can change, since threads and results share it.</summary>
internal static class ReadOnly
{
    /// <summary>The entries in their order.</summary>
    public static IReadOnlyDictionary<string, T> Map<T>(IEnumerable<KeyValuePair<string, T>> entries) =>
        new ReadOnlyDictionary<string, T>(new OrderedDictionary<string, T>(entries));

    /// <summary>A view of an array or a map that a shape has read; any other value as it is.</summary>
    public static object Wrap(object value)
    {
        var view = value.GetType() switch
        {
            { IsArray: true } array => typeof(ReadOnlyCollection<>).MakeGenericType(array.GetElementType()!),
            { IsGenericType: true } map when map.GetGenericTypeDefinition() == typeof(OrderedDictionary<,>) =>
                typeof(ReadOnlyDictionary<,>).MakeGenericType(map.GenericTypeArguments),
            _ => null,
        };
        return view is null ? value : Activator.CreateInstance(view, [value])!;
    }
}

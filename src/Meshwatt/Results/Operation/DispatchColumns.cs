using System.Runtime.CompilerServices;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>The traces of a dispatch in a fixed order, under the names that <c>dispatch.csv</c> and the library give them.</summary>
internal static class DispatchColumns
{
    private static readonly ConditionalWeakTable<object, IReadOnlyDictionary<string, IReadOnlyList<double>>> Known = [];

    /// <summary>Leaves out equipment of size 0, which never runs.</summary>
    public static IReadOnlyList<DispatchColumn> Of(Site site, IReadOnlyList<PlannedSize> sizes, Dispatch? dispatch)
    {
        var nodes = site.Nodes.Keys.Index().ToDictionary(node => node.Item, node => node.Index);
        var absent = sizes.Where(size => IsZero(size.Kw) && IsZero(size.Kwh ?? 0)).Select(size => (size.Node, size.Technology)).ToHashSet();
        var taken = new HashSet<string>();
        return
        [
            .. from trace in dispatch?.Traces.AsEnumerable() ?? []
            let key = trace.Key
            where key.Element != Element.Device || !absent.Contains((key.Node, key.Name)) || !trace.Value.All(IsZero)
            let name = Name(key)
            orderby nodes.GetValueOrDefault(key.Node, nodes.Count), key.Element != Element.Load, key.Element
            group (key, name, trace.Value) by (key.Node, key.Element, key.Name) into thing
            from column in thing
                .OrderBy(column => column.key.Quantity != Quantity.Injection)
                .ThenBy(column => column.name, StringComparer.Ordinal)
            select new DispatchColumn(Unique(column.name), column.key, column.Value.AsReadOnly()),
        ];

        // A technology may be called "load", and names may hold dots.
        string Unique(string name) =>
            Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : Invariant($"{name}#{n}")).First(taken.Add);
    }

    private static bool IsZero(double value) => ResultFormat.Clean(value) == 0;

    private static string Name(TraceKey key)
    {
        var kind = key.Element is Element.Device or Element.Grid or Element.Node ? "" : ResultFormat.Word(key.Element);
        var quantity = key.Carrier == "" || key.Quantity == Quantity.Reactive ? key.Quantity : $"{key.Carrier}_{key.Quantity}";
        return string.Join('.', new[] { key.Node, kind, key.Name, quantity }.Where(part => part != ""));
    }

    /// <summary>A result's columns by name. They are kept, since a program may ask for them in every step.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<double>> ByName(object result, Func<IReadOnlyList<DispatchColumn>> columns) =>
        Known.GetValue(result, _ => columns().ToDictionary(column => column.Name, column => column.Values).AsReadOnly());
}

/// <summary>A trace under its name in <c>dispatch.csv</c>.</summary>
public sealed record DispatchColumn
{
    internal DispatchColumn(string name, TraceKey key, IReadOnlyList<double> values) => (Name, Key, Values) = (name, key, values);

    public string Name { get; internal init; }

    public TraceKey Key { get; internal init; }

    public IReadOnlyList<double> Values { get; internal init; }
}

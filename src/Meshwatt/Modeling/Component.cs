using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>One thing at one node during a period. It names its own constraints, variables and traces.</summary>
internal class Component(Period period, Element element, string node, string name)
{
    public Period Period => period;

    public string Node => node;

    /// <summary>Starts the names of its constraints and variables.</summary>
    protected string Prefix { get; } =
        element is Element.Branch or Element.Pipe ? name : $"{node}.{(name.Length > 0 ? name : element.ToString().ToLowerInvariant())}";

    public NamedGroup Family(string what, string? limit = null) => new($"{Prefix}.{what}", limit);

    /// <summary>A variable for each step, from 0 up to <paramref name="most"/>, which <paramref name="limit"/> puts in words.</summary>
    public Linear Variable(string what, Linear? most = null, string? limit = null)
    {
        var variable = period.Block.Variable(Family(what, limit), 0, most is { IsConstant: true } ? most : double.PositiveInfinity);
        if (most is { IsConstant: false })
        {
            Require($"{what}_limit", variable <= most, limit);
        }

        return variable;
    }

    /// <summary>A variable for each step that runs both ways, up to a constant.</summary>
    public Linear Signed(string what, Linear most, string? limit = null) => period.Block.Variable(Family(what, limit), -most, most);

    public void Require(string what, Constraint constraint, string? limit = null) => period.Block.Require(Family(what, limit), constraint);

    public void RequireEither(string what, Linear first, Linear second) => period.Block.RequireComplementary(Family(what), first, second);

    public void Inject(string carrier, Linear kw) => period.Record(new(element, node, name, Quantity.Injection, carrier), kw);

    public void InjectReactive(Linear kvar) => Record(Quantity.Reactive, kvar);

    public void Record(string quantity, Linear value) => period.Record(new(element, node, name, quantity), value);
}

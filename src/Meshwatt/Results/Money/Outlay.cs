using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>Something that is bought.</summary>
public sealed record Outlay
{
    internal Outlay(string name, double price, CapitalTerms terms) => (Name, Price, Terms) = (name, price, terms);

    public string Name { get; internal init; }

    public double Price { get; internal init; }

    public CapitalTerms Terms { get; internal init; }

    /// <summary>When it is first bought, in years from the start.</summary>
    public double Start { get; internal init; }

    public double Rebate { get; internal init; }

    /// <summary>What each overhaul costs.</summary>
    public double Overhaul { get; internal init; }

    /// <summary>The level yearly payment that repays it over its lifetime.</summary>
    public double Annuity(double rate) => Price * (rate == 0 ? 1 / Terms.Lifetime : rate / (1 - Math.Pow(1 + rate, -Terms.Lifetime)));

    /// <summary>The new part of some equipment.</summary>
    public static Outlay Of(Site site, PlannedSize size)
    {
        var (technology, kw, kwh) = (site.Technologies[size.Technology], size.NewKw, size.NewKwh ?? 0);
        return new($"{size.Technology} at {size.Node}", size.Investment, technology.Terms)
        {
            Rebate = (technology.RebatePerKw * kw) + (technology.Energy?.Rebate * kwh ?? 0),
            Overhaul =
                technology.Overhaul is { } parts && Math.Max(kw, kwh) > 1e-4
                    ? parts.CostFixed + (parts.CostPerKw * kw) + (parts.CostPerKwh * kwh)
                    : 0,
        };
    }
}

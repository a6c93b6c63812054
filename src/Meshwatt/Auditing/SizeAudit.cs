using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks what is bought, and charges its capital and upkeep.</summary>
internal static class SizeAudit
{
    /// <summary>Gives the sizes that belong to the case, each once.</summary>
    public static IReadOnlyList<PlannedSize> Run(Books books, IReadOnlyList<PlannedSize> sizes)
    {
        var (site, checks) = (books.Site, books.Checks);
        var listed = sizes.ToLookup(size => (size.Node, size.Technology));
        var known = new List<PlannedSize>();
        foreach (var (name, node) in site.Nodes)
        {
            var roof = 0.0;
            foreach (var technology in node.Existing.Keys.Union(node.Candidates.Keys))
            {
                var entries = listed[(name, technology)];
                checks.Require(
                    entries.Count() == 1,
                    Invariant($"{technology} at {name} is among the sizes {entries.Count()} times, not once")
                );
                if (entries.FirstOrDefault() is { } size)
                {
                    known.Add(size);
                    var existing = Renew(books, size, site.Technologies[technology], node.Existing.GetValueOrDefault(technology));
                    Check(books, size, site.Technologies[technology], existing, node.Candidates.GetValueOrDefault(technology));
                    roof += size.Kw / site.Technologies[technology].RoofDensity ?? 0;
                }
            }

            checks.AtMost($"the roof area used at {name}", roof, node.RoofM2, "roof_m2");
        }

        foreach (var stray in listed.Select(group => group.Key).Except(known.Select(size => (size.Node, size.Technology))))
        {
            checks.Require(false, $"{stray.Technology} at {stray.Node} has a size, but is neither existing nor a candidate there");
        }

        MoneyAudit.ChargeFuelSupplies(books, known);
        return known;
    }

    /// <summary>Charges for existing equipment that wears out during the study, and gives what the plan keeps.</summary>
    private static Existing? Renew(Books books, PlannedSize size, Technology technology, Existing? existing)
    {
        var wearsOut = existing?.RemainingYears < books.Site.Finance.Years;
        books.Checks.Require(
            wearsOut || !size.IsRetired,
            $"{size.Technology} at {size.Node} is retired, but it does not wear out during the study"
        );
        if (wearsOut && !size.IsRetired && existing is { Kw: > 0 } or { Kwh: > 0 })
        {
            var (storage, kwh) = (technology.Store, existing.Kwh ?? 0);
            var kw = storage?.KwPerKwh * kwh ?? existing.Kw ?? 0;
            var price = technology.CostFixed + (technology.CostPerKw * kw) + (storage?.Size.Cost * kwh ?? 0);
            var again = Outlay.Of(books.Site, size with { NewKw = kw, NewKwh = kwh, Investment = price });
            books.Buy(
                new($"renewal of {again.Name}", price, technology.Terms with { TaxCredit = 0 })
                {
                    Start = existing.RemainingYears!.Value,
                    Overhaul = again.Overhaul,
                }
            );
        }

        return size.IsRetired ? null : existing;
    }

    private static void Check(Books books, PlannedSize size, Technology technology, Existing? existing, Candidate? candidate)
    {
        var (checks, of) = (books.Checks, $"of {size.Technology} at {size.Node}");
        var storage = technology.Store;
        var (kwh, existingKwh) = (size.Kwh ?? 0, existing?.Kwh ?? 0);
        var (newKw, newKwh) = (size.Kw - (storage?.KwPerKwh * existingKwh ?? existing?.Kw ?? 0), kwh - existingKwh);
        if (storage?.KwPerKwh is { } rate)
        {
            checks.Same($"the kW {of}", size.Kw, rate * kwh);
        }

        var bought = Math.Max(newKw, newKwh) > Comparisons.Rounding;
        checks.Require(!bought || candidate is not null, $"more {of} is bought, but it is no candidate there");
        CheckNew("kW", size.NewKw, newKw, technology.MinKw, candidate?.MaxKw, technology.UnitKw);
        CheckNew("kWh", size.NewKwh ?? 0, newKwh, storage?.Size.Minimum ?? 0, storage is null ? 0 : candidate?.MaxKwh, storage?.Size.Unit);
        if ((kwh / storage?.Size.Unit ?? size.Kw / technology.UnitKw) is { } units)
        {
            checks.Same($"the number of units {of}", size.Units ?? 0, units);
            checks.AtMost(
                $"the number of new units {of}",
                newKwh / storage?.Size.Unit ?? newKw / technology.UnitKw ?? 0,
                candidate?.MaxUnits,
                "max_units"
            );
        }

        var investment = (bought ? technology.CostFixed : 0) + (technology.CostPerKw * newKw) + (storage?.Size.Cost * newKwh ?? 0);
        checks.SameTotal($"the investment {of}", size.Investment, investment);
        books.BuyEquipment(size with { NewKw = newKw, NewKwh = newKwh, Investment = investment });
        books.Charge(CostCategory.Om, (technology.OmPerKwYear * size.Kw) + (storage?.Size.Upkeep * kwh ?? 0));

        void CheckNew(string measure, double reported, double amount, double least, double? most, double? unit)
        {
            var (what, key) = ($"the new {measure} {of}", measure.ToLowerInvariant());
            checks.Same(what, reported, amount);
            checks.AtLeast(what, amount, bought ? least : 0, bought && least > 0 ? $"min_{key}" : "zero");
            checks.AtMost(what, amount, most, $"max_{key}");
            if (unit is { } each)
            {
                checks.Same($"{what}, which comes in whole units,", amount, each * Math.Round(amount / each));
            }
        }
    }
}

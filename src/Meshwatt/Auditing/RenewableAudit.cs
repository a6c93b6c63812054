using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks that batteries with <c>charge_from: renewables</c> take no more than their node's PV and wind give.</summary>
internal static class RenewableAudit
{
    public static void Run(Books books, IReadOnlyList<PlannedSize> sizes)
    {
        var technologies = books.Site.Technologies;
        foreach (
            var node in sizes.Where(size => technologies.ContainsKey(size.Technology)).GroupBy(size => size.Node, size => size.Technology)
        )
        {
            var charges = node.Where(name => technologies[name].Store is { ChargesFromRenewables: true })
                .Select(name => books.Read(new(Element.Device, node.Key, name, Quantity.Charge)))
                .ToList();
            if (charges.Count > 0)
            {
                var outputs = node.Where(name => technologies[name].IsRenewable)
                    .Select(name => books.Injection(Element.Device, node.Key, name, Carrier.Electricity))
                    .ToList();
                books.Checks.AtMost(
                    $"the charging of the renewable-only batteries at {node.Key}",
                    step => charges.Sum(kw => kw[step]),
                    step => outputs.Sum(kw => kw[step]),
                    "the output of its PV and wind"
                );
            }
        }
    }
}

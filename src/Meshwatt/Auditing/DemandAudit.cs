using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the loads that leave the plan a choice.</summary>
internal static class DemandAudit
{
    public static void Run(Books books)
    {
        foreach (var (name, node) in books.Site.Nodes)
        {
            if (node.Loads.TryGetValue(Carrier.Either, out var load))
            {
                CheckEither(books, name, books.Schedule.Values(load));
            }
        }
    }

    private static void CheckEither(Books books, string node, double[] asked)
    {
        double[] Flow(string carrier) => books.Injection(Element.Either, node, "", carrier);
        var (electricity, heat, met) = (Flow(Carrier.Electricity), Flow(Carrier.Heat), Flow(Carrier.Either));
        var unserved = books.Injection(Element.Unserved, node, "", Carrier.Either);
        books.Checks.AtLeast($"the electricity for the either load at {node}", step => -electricity[step], 0, "zero");
        books.Checks.AtLeast($"the heat for the either load at {node}", step => -heat[step], 0, "zero");
        books.Checks.Same($"the either load met at {node}", step => met[step], step => -electricity[step] - heat[step], "its electricity and heat come to");
        books.Checks.Same($"the either load met at {node}", step => met[step], step => asked[step] - unserved[step], "the load that is served is");
    }
}

using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks what each meter exports against its tariff, and charges its bill as the calculator gives it.</summary>
internal static class BillAudit
{
    public static void Run(Books books, Dispatch dispatch, IReadOnlyList<PlannedSize> sizes)
    {
        foreach (var each in Metering.Bills(books.Site, dispatch, sizes))
        {
            var (meter, bill) = (each.Meter, each.Bill);
            CheckExport(books, dispatch, meter);
            foreach (var category in Bill.Categories)
            {
                books.Charge(category, bill[category]);
            }
        }
    }

    private static bool IsRenewable(Technology technology) => technology is { IsRenewable: true } or { Store.ChargesFromRenewables: true };

    private static void CheckExport(Books books, Dispatch dispatch, Meter meter)
    {
        var (tariff, kw) = (books.Site.Tariffs[meter.Tariff], Metering.NetImport(meter, dispatch));
        var what = meter.IsGrid ? $"the export at connection {meter.Name}" : $"the export at the meter of {meter.Node}";
        if (!tariff.MayExport)
        {
            books.Checks.Zero(what, Export, $"tariff {meter.Tariff} allows none");
        }
        else if (tariff.ExportsStoredRenewables)
        {
            var direct = Metering.Output(meter, books.Site, dispatch, IsRenewable);
            var stored = dispatch.Traces.Where(trace => trace.Key.Quantity == Quantity.Renewable && meter.Covers(trace.Key.Node)).ToList();
            books.Checks.AtMost(
                what,
                Export,
                step => direct[step] + stored.Sum(trace => trace.Value[step]),
                "the output of PV and wind with what batteries take and give of it, which is all that export_from: renewables allows"
            );
        }
        else if (tariff.ExportsOnlyRenewables)
        {
            Limit(IsRenewable, "the output of PV, wind and renewable-only batteries, which is all that net metering takes");
        }
        else if (tariff.SellAll)
        {
            Limit(Metering.IsSold, "the output of PV and wind, which is all that sell_all takes");
        }

        double Export(int step) => Math.Max(-kw[step], 0);

        void Limit(Func<Technology, bool> counts, string name)
        {
            var output = Metering.Output(meter, books.Site, dispatch, counts);
            books.Checks.AtMost(what, Export, step => Math.Max(output[step], 0), name);
        }
    }
}

using System.Text.Json;
using Meshwatt.Auditing.Devices;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Recomputes a plan's balances, limits and totals from its case, sizes and dispatch. It is written apart from the optimisation model,
/// on purpose, so that a mistake in either shows as a disagreement.
/// </summary>
internal static class Audit
{
    public static PlanCheck Run(IOperationResult result)
    {
        if (result.Operation is not { } dispatch)
        {
            return new(1, ["the result has no dispatch to audit"]);
        }

        if (Malformed(dispatch) is { Count: > 0 } malformed)
        {
            return new(dispatch.Traces.Count, malformed);
        }

        var books = new Books(result.Site, dispatch);
        foreach (var size in SizeAudit.Run(books, result.Sizes))
        {
            new DeviceAudit(books, size).Run();
        }

        RenewableAudit.Run(books, result.Sizes);
        ReserveAudit.Run(books, dispatch, result.Sizes);
        IslandAudit.Run(books, result.Sizes);
        SupplyAudit.Run(books);
        EnvironmentAudit.Run(books, dispatch, result.Sizes);
        DemandAudit.Run(books);
        BillAudit.Run(books, dispatch, result.Sizes);
        NetworkAudit.Run(books);
        InterruptionAudit.Run(books, (result as PlanResult)?.Reliability, result.Sizes);
        books.RejectUnreadTraces();
        CompareTotals(books, result);
        return books.Checks.ToReport();
    }

    private static List<string> Malformed(Dispatch dispatch) =>
        [
            .. dispatch
                .Traces.Where(trace =>
                    trace.Value.Length != dispatch.Schedule.Steps.Count || !Array.TrueForAll(trace.Value, double.IsFinite)
                )
                .Select(trace => $"{Books.Describe(trace.Key)} does not have a number for each step"),
        ];

    private static void CompareTotals(Books books, IOperationResult result)
    {
        var checks = books.Checks;
        var (cost, energy, co2) = (result.Cost, result.Energy, result.Co2Kg);

        books.Charge(CostCategory.Co2, books.Site.Finance.Co2PricePerKg * books.Co2Kg);
        MoneyAudit.Run(books, result);
        foreach (var category in Enum.GetValues<CostCategory>())
        {
            checks.SameTotal(
                $"cost.{JsonNamingPolicy.SnakeCaseLower.ConvertName(category.ToString())}",
                cost[category],
                books.Cost(category)
            );
        }

        checks.SameTotal("energy.import_kwh", energy.ImportKwh, books.ImportKwh);
        checks.SameTotal("energy.export_kwh", energy.ExportKwh, books.ExportKwh);
        checks.SameTotal("energy.loss_kwh", energy.LossKwh, books.LossKwh);
        checks.SameTotal("energy.pipe_loss_kwh", energy.PipeLossKwh, books.PipeLossKwh);
        checks.SameTotal("energy.fuel_kwh", energy.FuelKwh, books.FuelKwh);
        checks.SameTotal("energy.unserved_kwh", energy.UnservedKwh, books.UnservedKwh);
        checks.SameTotal("co2_kg", co2, books.Co2Kg);
        checks.TotalAtMost("co2_kg", books.Co2Kg, books.Site.Goals.MaxCo2Kg, "goals.max_co2_kg");
        checks.TotalAtMost(
            "energy.import_kwh",
            books.ImportKwh,
            books.Site.Goals.ZeroNetEnergy ? books.ExportKwh : null,
            "the exports, which goals.zero_net_energy holds it to"
        );
        if (books.Site.Goals.MinRenewableShare is { } share && RenewableShare.Of(books.Site, result.Operation!) is var (used, other))
        {
            checks.TotalAtMost(
                "the kWh from the grid and from generators",
                other,
                (1 - share) * used,
                "what goals.min_renewable_share allows"
            );
        }

        BoundAudit.Run(checks, result);
    }
}

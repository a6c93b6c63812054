using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Tests.Economics;

/// <summary>Reads a tariff as a case would hold it, and prices a power with it.</summary>
internal static class Bills
{
    public static Site Site(string tariff, string time = "start: 2017-01-01", string folder = "") =>
        CaseReader.Parse(
            $"format: 1\ntime: {{{time}}}\ntariffs:\n  t: {{{tariff}}}\ngrid: {{tariff: t}}\nnodes: {{a: {{loads: {{electricity: 1}}}}}}",
            "case.yaml",
            folder,
            []
        );

    /// <summary>The horizon as it is, with a net import that depends on the clock.</summary>
    public static Bill Of(string tariff, string time, Func<NodaTime.LocalDateTime, double> kw) =>
        Site(tariff, time).Bill(kw, Schedule.Horizon);

    public static Bill Bill(this Site site, Func<NodaTime.LocalDateTime, double> kw, Func<Timeline, Schedule> lay)
    {
        var schedule = lay(site.Timeline);
        return Meshwatt.Billing.BillCalculator.For(
            site.Tariffs["t"],
            schedule,
            [.. schedule.Steps.Select(step => kw(site.Timeline[step]))]
        );
    }

    public static Bill Bill(this Site site, IReadOnlyList<double> kw, IReadOnlyList<double>? renewableKw = null) =>
        Meshwatt.Billing.BillCalculator.For(site.Tariffs["t"], Schedule.Horizon(site.Timeline), kw, 0, renewableKw);

    public static double[] Monthly(this Bill bill, Func<BillMonth, double>? of = null) =>
        [.. bill.Months.Select(month => Math.Round(of?.Invoke(month) ?? month.Total, 6))];

    public static double Sum(this Bill bill, LineKind kind) =>
        bill.Months.SelectMany(month => month.Lines).Where(line => line.Kind == kind).Sum(line => line.Amount);
}

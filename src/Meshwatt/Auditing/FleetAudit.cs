using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Follows a fleet's batteries through each stay.</summary>
internal sealed class FleetAudit(Books books, string node, string name, Fleet fleet)
{
    private readonly double[] injection = books.Injection(Element.Load, node, DemandTraces.Fleet(name), Carrier.Electricity);
    private readonly double[] plugged = new double[books.Schedule.Steps.Count];
    private readonly double hours = books.Site.Timeline.StepHours;
    private readonly string what = $"fleet {name} at {node}";

    public void Run()
    {
        var (first, limit) = (0, fleet.MaxKw ?? double.PositiveInfinity);
        var (chargers, mayMiss) = (Math.Min(limit, fleet.Count * fleet.ChargerKw), new double[plugged.Length]);
        foreach (var stretch in books.Schedule.Stretches)
        {
            foreach (var stay in fleet.StaysIn(books.Site.Timeline, stretch, books.Boundary.IsDemandCyclic))
            {
                var need = Math.Min(fleet.Count * fleet.NeedKwh, chargers * fleet.Efficiency * stay.Hours);
                Follow(stay, first, need, chargers);
                mayMiss[first + stay.Steps[^1].Step] = need / fleet.Efficiency / hours;
            }

            first += stretch.Count;
        }

        var isSmart = fleet.Charging == Charging.Smart;
        var missed = DemandAudit.Unserved(books, node, DemandTraces.Fleet(name), Carrier.Electricity, step =>
            isSmart ? mayMiss[step] : -injection[step]
        );
        var mostBack = isSmart ? Math.Min(limit, fleet.Count * fleet.FeedBackKw) : 0;
        books.Checks.AtMost(
            $"the charging of {what}",
            step => -injection[step] - missed[step],
            step => plugged[step] * chargers,
            "its chargers"
        );
        books.Checks.AtMost(
            $"the power fed back by {what}",
            FedBack,
            step => IsCutOff(step) ? 0 : plugged[step] * mostBack,
            "what it may feed back"
        );
        var discharge = books.Read(new(Element.Load, node, DemandTraces.Fleet(name), Quantity.Discharge));
        books.Checks.Same($"the discharge of {what}", step => discharge[step], FedBack, "it feeds back");
        books.Charge(CostCategory.Flexibility, fleet.FeedBackCostPerKwh * books.Total(FedBack));

        double FedBack(int step) => Math.Max(0, injection[step] + missed[step]);
    }

    private bool IsCutOff(int step)
    {
        int Island(string at) => books.Circuit.Islands[books.Circuit.BusOf(at)];
        var connections = books.Site.Grid.Where(grid => Island(grid.Node) == Island(node)).ToList();
        return connections.Count > 0 && connections.TrueForAll(grid => grid.Available[books.Schedule.Steps[step]] == 0);
    }

    private void Follow(Stay stay, int first, double need, double chargers)
    {
        var (checks, isSmart) = (books.Checks, fleet.Charging == Charging.Smart);
        var missed = books.Injection(Element.Unserved, node, DemandTraces.Fleet(name), Carrier.Electricity);
        var gained =
            stay.HoursBefore == 0 ? 0
            : isSmart ? (need * stay.HoursBefore / stay.Hours) + (books.Boundary.InitialDemand?[DemandState.AheadKwh(node, name)] ?? 0)
            : Math.Min(need, chargers * fleet.Efficiency * stay.HoursBefore);
        var (least, most, lateness) = (gained, gained, 0.0);
        foreach (var (own, there) in stay.Steps)
        {
            var step = first + own;
            var (drawn, atOnce) = (-injection[step] - missed[step], Math.Min(need, gained + (chargers * fleet.Efficiency * there)));
            gained += hours * ((drawn > 0 ? drawn * fleet.Efficiency : drawn / fleet.Efficiency) + (missed[step] * fleet.Efficiency));
            (plugged[step], least, most, lateness) = (
                there / hours,
                Math.Min(least, gained),
                Math.Max(most, gained),
                Math.Max(lateness, atOnce - gained)
            );
        }

        var during = $"in its stay from {books.Site.Timeline.Label(books.Schedule.Steps[first + stay.Steps[0].Step])}";
        checks.TotalAtMost($"the most that {what} gains {during}", most, need, "need_kwh");
        checks.TotalAtMost($"the most that {what} lends {during}", -least, fleet.Count * fleet.SpareKwh, "spare_kwh");

        // A run that looked ahead may leave to the rest of the stay all that the chargers can give in it.
        var later = stay.HoursAfter * (books.Boundary.IsEndFree ? chargers * fleet.Efficiency : need / stay.Hours);
        checks.TotalAtMost(
            $"the kWh that {what} lacks {during}",
            isSmart ? need - later - gained : lateness,
            0,
            isSmart ? "what it may lack" : "what charging at once leaves"
        );
    }
}

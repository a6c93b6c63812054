using Meshwatt.Domain;
using Meshwatt.Technologies;
using NodaTime;
using static Meshwatt.Tests.Auditing.WorkedPlan;

namespace Meshwatt.Tests.Auditing;

/// <summary>
/// 0.1 Ω at 1 kV from <c>near</c> to <c>far</c>. It delivers 10,000·V(1 − V) kW: 475 at 0.95 pu, losing 25, and 2,500 at most.
/// </summary>
internal static class Feeder
{
    public static Line Line { get; } =
        new()
        {
            Name = "cable",
            From = "near",
            To = "far",
            ROhm = 0.1,
            XOhm = 0,
        };

    public static GridConnection Grid { get; } = new() { Name = "grid", Node = "near" };

    public static Site With(params double[] farLoadKw) =>
        new()
        {
            Timeline = new(new LocalDateTime(2017, 1, 1, 0, 0), farLoadKw.Length, 30),
            Grid = [Grid],
            Technologies = Map<Technology>(("engine", new Generator()), ("pv", new Photovoltaic())),
            Nodes = Map(("near", new Node()), ("far", new Node { Loads = Map((Carrier.Electricity, new Series(farLoadKw))) })),
            Network = new() { Kv = 1, Lines = [Line] },
        };
}

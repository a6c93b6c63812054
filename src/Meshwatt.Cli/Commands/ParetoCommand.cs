using System.CommandLine;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli.Commands;

internal static class ParetoCommand
{
    public static Command Create(Terminal terminal)
    {
        var against = CaseCommand.Parsed(
            "--against",
            "co2|renewable-share|island-hours",
            "What to trade against cost. Default: co2.",
            ParseTradeoff,
            "co2, renewable-share or island-hours"
        );
        var points = CaseCommand.Parsed(
            "--points",
            "N",
            "How many plans, both ends included. Default: 5.",
            text => CaseCommand.ParseCount(text) is >= 2 and <= 1000 and var count ? count : (int?)null,
            "a whole number from 2 to 1000"
        );
        var to = CaseCommand.Parsed(
            "--to",
            "VALUE",
            "The far end, in kg, as a share, or in hours. Default: the best that can be reached.",
            text => Shares.Parse(text) is >= 0 and var value ? value : (double?)null,
            "a number from 0"
        );
        return new CaseCommand("pareto", "Plan from the cheapest design to the cleanest or the most resilient.", terminal, run =>
        {
            var front = new Pareto(
                run.Arguments.GetValue(against) ?? Tradeoff.Co2,
                run.Arguments.GetValue(points) ?? 5,
                run.Arguments.GetValue(to)
            );
            return
                front.Against != Tradeoff.RenewableShare
                && run.Arguments.GetResult(to)?.Tokens is [.., var typed]
                && typed.Value.EndsWith('%')
                ? throw new UsageException(
                    $"--to is in {(front.Against == Tradeoff.Co2 ? "kg of CO2 a year" : "hours")} here, and cannot be a percentage; give the amount itself."
                )
                : BatchRunner.Publish(run, batch => front.Run(run.File, batch));
        }) { against, points, to };
    }

    private static Tradeoff? ParseTradeoff(string text) =>
        text.Replace('_', '-').ToUpperInvariant() switch
        {
            "CO2" => Tradeoff.Co2,
            "RENEWABLE-SHARE" or "RENEWABLE" => Tradeoff.RenewableShare,
            "ISLAND-HOURS" or "ISLAND" => Tradeoff.IslandHours,
            _ => null,
        };
}

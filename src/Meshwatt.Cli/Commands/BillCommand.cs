using System.CommandLine;
using Meshwatt.Billing;
using Meshwatt.Studies.Bills;

namespace Meshwatt.Cli.Commands;

internal static class BillCommand
{
    public static Command Create(Terminal terminal) =>
        new CaseCommand("bill", "Price the electric loads as they are, month by month and line by line.", terminal, run =>
            Metering.Of(run.Site).Count > 0
                ? run.Publish(() => run.UnlessStopped("the bill was made", () => BillStudy.Run(run.SiteAsAsked)))
                : throw new CaseException([
                    new(
                        run.Arguments.GetRequiredValue<string>("CASE"),
                        1,
                        "no meter has a tariff, so there is nothing to bill; write grid: {tariff: NAME}, or give a node a tariff"
                    ),
                ])
        );
}

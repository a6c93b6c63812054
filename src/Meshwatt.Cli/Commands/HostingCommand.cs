using System.CommandLine;
using Meshwatt.Studies.Hosting;

namespace Meshwatt.Cli.Commands;

internal static class HostingCommand
{
    public static Command Create(Terminal terminal)
    {
        var design = new DesignOption();
        var pv = new Option<string>("--pv")
        {
            HelpName = "NAME",
            Description = "The pv technology whose yield to use. Default: the first that is a candidate, else the first.",
        };
        return new CaseCommand("hosting", "Find the most PV that each node, and the whole network, can take.", terminal, run =>
            Find(run, design, run.Arguments.GetValue(pv))
        )
        {
            pv,
            design,
            design.AsWritten,
        };
    }

    private static int Find(CaseRun run, DesignOption design, string? technology)
    {
        (run, var saved) = design.Apply(run);
        var known = HostingStudy.Technologies(run.Site).ToList();
        if (technology is not null && !known.Contains(technology))
        {
            throw new UsageException(
                $"--pv cannot be {IO.Wording.Quote(technology)}; {(known.Count == 0 ? "the case has no technology of type pv" : IO.Wording.Choose(technology, known))}"
            );
        }

        if (run.Site.Grid.All(grid => grid.Available.Max == 0))
        {
            throw new UsageException(
                "hosting capacity is what a network can send to the grid, and this case has none; add grid, or size an isolated site's PV with meshwatt plan"
            );
        }

        var site = saved?.AsExisting(run.SiteAsAsked) ?? run.SiteAsAsked;
        return run.Publish(() => HostingStudy.Run(site, technology ?? known.FirstOrDefault(), run.OptionsNow, run.Cancellation));
    }
}

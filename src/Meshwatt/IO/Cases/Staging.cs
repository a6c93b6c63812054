using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Results;

namespace Meshwatt.IO.Cases;

/// <summary>Reads a case once for each stage of its expansion, so that nothing else has to know of years.</summary>
internal static class Staging
{
    public static bool Applies(YamlMap tree) => tree["expansion"] is { IsNull: false } || ByYear.In(new(tree)).Any();

    /// <summary>The site of year 1, which holds all the stages.</summary>
    /// <param name="tree">The case as it was written.</param>
    /// <param name="problems">Takes mistakes and doubts.</param>
    /// <param name="read">Reads a tree as the given year.</param>
    public static Site Read(YamlMap tree, Problems problems, Func<YamlMap, int, Site> read)
    {
        var root = new Spot(tree);
        var changes = new List<YamlEntry>();
        foreach (var spot in ByYear.In(root))
        {
            if (tree["expansion"] is { IsNull: false })
            {
                changes.AddRange(ByYear.Check(spot, problems));
            }
            else
            {
                problems.Error(spot, "by_year needs the years of an expansion; add expansion: {years: 10}, or write one value");
            }
        }

        Site? Sound(int year)
        {
            try
            {
                return read(ByYear.At(tree, year), year);
            }
            catch (CaseException error)
            {
                problems.Include(error);
                return null;
            }
        }

        if (Sound(1) is not { } first)
        {
            // The stages are not known, so the years that change something are checked in their place.
            changes.Select(ByYear.YearOf).Where(year => year is > 1 and <= 100).Distinct().ToList().ForEach(year => Sound(year));
            throw problems.ToException();
        }

        var expansion = first.Expansion
            ?? throw new CaseException([
                tree.Find("expansion")!.Place.Says("expansion needs its length; write it as expansion: {years: 10}"),
            ]);
        var years = expansion.StageYears;
        List<Site?> sites = [first, .. years.Skip(1).Select(Sound)];
        int LastYear(int stage) => stage + 1 < years.Count ? years[stage + 1] - 1 : first.Finance.Years ?? expansion.Years;
        List<Stage> stages = [.. sites.Select((site, i) => new Stage(years[i], LastYear(i), site ?? throw problems.ToException()))];
        for (var i = 1; i < stages.Count; i++)
        {
            stages[i] = stages[i] with { Site = After(stages[i - 1].Site, stages[i].Site) };
        }

        foreach (var change in changes.Where(change => !years.Contains(ByYear.YearOf(change))))
        {
            problems.Warning(change.Place.Says(Late("this value", ByYear.YearOf(change), years)));
        }

        Check(stages, problems.At(root));
        return problems.ErrorCount > 0 ? throw problems.ToException() : first with { Stages = [.. stages], Warnings = problems.Warnings };
    }

    /// <summary>The site with its loads grown, and without those that have not begun.</summary>
    public static Site InYear(Site site, int? year, IFindings findings)
    {
        if (site.Expansion is not { } expansion || year is null)
        {
            foreach (var node in site.Nodes.Where(node => node.Value.FromYear > 1))
            {
                findings.Warning(
                    $"nodes.{node.Key}.from_year",
                    "from_year has no effect without expansion, so these loads are there from the start; add expansion: {years: 10}"
                );
            }

            return site;
        }

        var (growth, empty) = (Math.Pow(1 + expansion.LoadGrowth, year.Value - 1), new Node());
        Series Grown(Series load) =>
            growth == 1
                ? load
                : new([.. Enumerable.Range(0, load.IsConstant ? 1 : site.Timeline.Steps).Select(step => growth * load[step])])
                {
                    IsSynthetic = load.IsSynthetic,
                    RowSeconds = load.RowSeconds,
                    IsMetered = load.IsMetered,
                    IsFromMeter = load.IsFromMeter,
                    TakenOut = load.TakenOut is null ? null : Grown(load.TakenOut),
                };
        Node Then(Node node) =>
            node.FromYear <= year
                ? node with
                {
                    Loads = Completion.Map(node.Loads, (_, load) => Grown(load)),
                }
                : node with
                {
                    Loads = empty.Loads,
                    Vehicles = empty.Vehicles,
                    Zones = empty.Zones,
                    Flexibility = null,
                    Critical = null,
                    Customers = null,
                    Tariff = node.Existing.Count + node.Candidates.Count > 0 ? node.Tariff : null,
                };
        return site with { Nodes = Completion.Map(site.Nodes, (_, node) => Then(node)) };
    }

    /// <summary>A candidate that is no longer offered keeps the limits that it had, since what was bought within them stays.</summary>
    private static Site After(Site before, Site site)
    {
        Candidate Kept(string node, string name, Candidate now) =>
            now.IsWithdrawn ? before.Nodes[node].Candidates[name] with { IsWithdrawn = true } : now;
        return site with
        {
            Nodes = Completion.Map(site.Nodes, (name, node) =>
                node with
                {
                    Candidates = Completion.Map(node.Candidates, (technology, candidate) => Kept(name, technology, candidate)),
                }
            ),
        };
    }

    private static string Late(string what, int year, IReadOnlyList<int> stages) =>
        stages.FirstOrDefault(stage => stage > year) is > 0 and var next
            ? Invariant(
                $"no stage begins in year {year}, so {what} counts from year {next} at the earliest; add {year} to expansion.stages"
            )
            : Invariant($"no stage begins in or after year {year}, so {what} never counts; add such a stage to expansion");

    private static void Check(List<Stage> stages, IFindings findings)
    {
        var (site, years) = (stages[0].Site, stages.ConvertAll(stage => stage.Year));
        foreach (var (name, node) in site.Nodes.Where(node => !years.Contains(node.Value.FromYear)))
        {
            findings.Warning($"nodes.{name}.from_year", Late($"the load of '{name}'", node.FromYear, years));
        }

        if (stages.Exists(stage => stage.Site.Goals.MaxPaybackYears != site.Goals.MaxPaybackYears))
        {
            findings.Error(
                "goals.max_payback_years",
                "the expansion as a whole has one payback, so max_payback_years cannot change by year; write one number"
            );
        }

        static bool IsOfferedOtherwise(Branch branch, Stage stage)
        {
            var then = stage.Site.Network.Branches.First(same => same.Name == branch.Name);
            return (then.IsCandidate, then.IsSized) != (branch.IsCandidate, branch.IsSized);
        }

        foreach (var branch in site.Network.Branches.Where(branch => stages.Exists(stage => IsOfferedOtherwise(branch, stage))))
        {
            findings.Error(
                "network",
                $"'{branch.Name}' has a cost or a cost_per_kw in some years only; give it one in every year, and keep cost_per_kw above 0"
            );
        }

        foreach (var name in site.Nodes.Values.SelectMany(node => node.Candidates.Keys).Distinct())
        {
            if (stages.Skip(1).FirstOrDefault(stage => EarnsIdle(stage, name)) is { } late)
            {
                findings.Error(
                    $"technologies.{name}",
                    Invariant($"buying '{name}' in year {late.Year} earns money even if it never runs, ")
                        + "since its incentives and salvage are worth more than its price; "
                        + "raise finance.years, or set finance.salvage: none"
                );
            }
        }
    }

    private static bool EarnsIdle(Stage stage, string name) =>
        CashFlows.EarnsIdle(stage.Site.Finance, stage.Site.Technologies[name], stage.Start);
}

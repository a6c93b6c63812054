namespace Meshwatt.Domain;

/// <summary>The rules that join the keys about failures. It reports from the top of the case.</summary>
internal static class FailureChecks
{
    /// <summary>Each unit that may be bought and may fail takes a binary.</summary>
    private const int MostFailingUnits = 100;

    public static void Run(Site site, IFindings findings)
    {
        var network = site.Network;
        var branches = network.BranchesByKey.ToList();
        List<(string Key, double PerYear, double? Hours)> rates =
        [
            .. site.Grid.Select((grid, i) => (Invariant($"grid.{i}"), grid.FailuresPerYear, grid.RepairHours)),
            .. branches.Select(each => (each.Key, each.Branch.FailuresPerYear, each.Branch.RepairHours)),
            .. site.Technologies.Select(each => ($"technologies.{each.Key}", each.Value.FailuresPerYear, each.Value.RepairHours)),
        ];
        rates.ForEach(rate => CheckRate(rate.Key, rate.PerYear, rate.Hours, findings));
        branches.ForEach(each => CheckEmergency(site, $"{each.Key}.emergency_kva", each.Branch, findings));
        CheckUnits(site, findings);
        CheckGoals(site, rates.Exists(rate => rate.PerYear > 0), findings);
        if (network.InterruptionFactor?.Points[0].X < 0)
        {
            findings.Error("network.interruption_factor", "interruption_factor is by the hours since a failure; start it at 0 or later");
        }
    }

    private static void CheckRate(string key, double perYear, double? hours, IFindings findings)
    {
        if (perYear > 0 && hours is null)
        {
            findings.Error($"{key}.failures_per_year", "failures_per_year needs the time that each failure lasts; add repair_hours");
        }
        else if (hours > 8760 || perYear * hours > 8760)
        {
            findings.Error(
                $"{key}.repair_hours",
                "with these failures_per_year and repair_hours it is out for more than a year; "
                    + "check that repair_hours is in hours, for one failure"
            );
        }
        else if (perYear * hours > 876)
        {
            findings.Warning(
                $"{key}.repair_hours",
                Invariant($"it is out for {perYear * hours:G4} hours a year, ")
                    + "but failures are taken to be rare and never to overlap, so the figures are rough"
            );
        }
    }

    private static void CheckEmergency(Site site, string key, Branch branch, IFindings findings)
    {
        var usual = branch.StatedRating(site) * ((branch as Transformer)?.MaxLoading ?? 1);
        if (branch.EmergencyKva is not { } kva)
        {
            return;
        }

        if (branch is Pipe)
        {
            findings.Error(key, "emergency_kva is for lines and transformers; remove it from this pipe");
        }
        else if (branch is Line { Kva: null, Amps: null })
        {
            findings.Error(key, "emergency_kva raises a rating, and this line has none; add kva or amps");
        }
        else if (kva < usual * (1 - 1e-3))
        {
            var mistake = Invariant($"emergency_kva is below the {usual:G6} kVA that it may always carry");
            findings.Error(key, $"{mistake}; give the whole rating in kVA, or remove the key");
        }
    }

    private static void CheckUnits(Site site, IFindings findings)
    {
        var offers = site.Nodes.SelectMany(node => node.Value.Candidates.Select(each => (node.Key, each.Key, each.Value)));
        foreach (var (node, name, candidate) in offers)
        {
            if (
                site.Technologies.GetValueOrDefault(name) is { FailuresPerYear: > 0 } technology
                && Failure.UnitKwOf(technology) is { } unit
                && !(Failure.MostUnits(candidate, unit) <= MostFailingUnits)
            )
            {
                findings.Error(
                    $"nodes.{node}.candidates",
                    Invariant($"each unit of '{name}' has failures_per_year, so their number needs a limit; ")
                        + Invariant($"give it max_units here, up to {MostFailingUnits}")
                );
            }
        }
    }

    private static void CheckGoals(Site site, bool hasRates, IFindings findings)
    {
        var goals = site.Goals;
        (string Key, double? Value)[] indices =
        [
            ("max_saidi", goals.MaxSaidi),
            ("max_saifi", goals.MaxSaifi),
            ("weighted_index", goals.WeightedIndex?.Saidi),
        ];
        foreach (var (key, _) in indices.Where(goal => goal.Value is not null))
        {
            if (!hasRates)
            {
                findings.Error(
                    $"goals.{key}",
                    $"{key} rests on how often things fail, and nothing does; "
                        + "add failures_per_year and repair_hours to the grid, branches or technologies"
                );
            }
            else if (site.Nodes.Values.All(node => node.CustomerCount == 0))
            {
                findings.Error($"goals.{key}", $"{key} is for each customer, and there are none; set customers on the nodes");
            }
        }
    }
}

namespace Meshwatt.Domain;

/// <summary>Equipment whose units are on or off. Without <c>unit_kw</c>, all of it at a node is one unit.</summary>
internal abstract record Switched : Technology
{
    [Key("The least output of a running unit, as a share of its size.", Allow = Allowed.Share)]
    public double MinLoad { get; init; }

    public virtual UnitRules Rules => new() { MinLoad = MinLoad };

    /// <summary>Whether it matters which units run, so that the optimiser decides it.</summary>
    public virtual bool IsCommitted(Site site) => MinLoad > 0;

    /// <summary>Checks the keys of commitment in what a node has of any technology, and reports from the node.</summary>
    public static void Check(string name, Technology technology, Existing? existing, Candidate? candidate, Site site, IFindings findings)
    {
        if (technology is Switched switched)
        {
            switched.CheckAt(name, existing, candidate, site, findings);
        }
        else if (existing is { InitiallyOn: true } or { InitialKw: not null } or { HoursRun: > 0 })
        {
            var key =
                existing.InitiallyOn ? "initially_on"
                : existing.HoursRun > 0 ? "hours_run"
                : "initial_kw";
            findings.Error(
                $"existing.{name}.{key}",
                $"{key} is for equipment that is switched on and off, which '{name}' is not; remove the key"
            );
        }
    }

    protected virtual void CheckAt(string name, Existing? existing, Candidate? candidate, Site site, IFindings findings)
    {
        var kw = existing?.SizedAs(this).Kw;
        if (IsCommitted(site) && kw / UnitKw is { } units && Math.Abs(units - Math.Round(units)) > 1e-6)
        {
            findings.Error(
                $"existing.{name}",
                Invariant(
                    $"'{name}' is switched on and off in units of {UnitKw} kW, and {kw} kW is not a whole number of them; change the size, or its unit_kw"
                )
            );
        }

        if (existing?.InitialKw is { } initial && (initial > kw || (initial > 0 && (!existing.InitiallyOn || initial < MinLoad * kw))))
        {
            findings.Error(
                $"existing.{name}.initial_kw",
                Invariant(
                    $"initial_kw is the output of all the units of '{name}' together; add initially_on: true, and keep it from {MinLoad * kw} to {kw} kW"
                )
            );
        }

        if (candidate is { MaxKw: null } && UnitKw is null && Rules.CountsUnits)
        {
            findings.Error(
                $"candidates.{name}",
                $"the starts and running hours of '{name}' are counted for each unit; give it a unit_kw, or limit this one unit with max_kw"
            );
        }
    }
}

/// <summary>What binds each unit from one step to the next, and what running costs it.</summary>
internal sealed record UnitRules
{
    public double MinLoad { get; init; }

    public double StartCost { get; init; }

    public double StopCost { get; init; }

    public double CostPerRunningHour { get; init; }

    public double MinUpHours { get; init; }

    public double MinDownHours { get; init; }

    public double? RampPerHour { get; init; }

    public double? MaxHoursPerYear { get; init; }

    /// <summary>Whether any of them needs the number of running units, and not only their kW.</summary>
    public bool CountsUnits =>
        StartCost + StopCost + CostPerRunningHour + MinUpHours + MinDownHours > 0
        || MaxHoursPerYear is not null
        || (RampPerHour is not null && MinLoad > 0);
}

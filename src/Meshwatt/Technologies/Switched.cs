using Meshwatt.Domain;

namespace Meshwatt.Technologies;

/// <summary>Equipment whose units are on or off. Without <c>unit_kw</c>, all of it at a node is one unit.</summary>
internal abstract record Switched : Technology
{
    [Key("The least output of a running unit, as a share of its size.", Allow = Allowed.Share)]
    public double MinLoad { get; init; }

    internal override UnitRules Rules => new() { MinLoad = MinLoad };

    internal override IEnumerable<(string Key, Technology Relaxed)> Relaxations => [("min_load", this with { MinLoad = 0 })];

    internal override bool IsCommitted(Site site) => MinLoad > 0;

    internal override void CheckAt(string name, Existing? existing, Candidate? candidate, Site site, IFindings findings)
    {
        var kw = existing?.SizedAs(this).Kw;
        if (IsCommitted(site) && kw / UnitKw is { } units && Math.Abs(units - Math.Round(units)) > 1e-6)
        {
            findings.Error(
                $"existing.{name}",
                Invariant($"'{name}' is switched on and off in units of {UnitKw} kW, and {kw} kW is not a whole number of them; ")
                    + "change the size, or its unit_kw"
            );
        }

        if (existing?.InitialKw is { } initial && (initial > kw || (initial > 0 && (!existing.InitiallyOn || initial < MinLoad * kw))))
        {
            findings.Error(
                $"existing.{name}.initial_kw",
                Invariant($"initial_kw is the output of all the units of '{name}' together; ")
                    + Invariant($"add initially_on: true, and keep it from {MinLoad * kw} to {kw} kW")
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

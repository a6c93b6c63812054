namespace Meshwatt.Domain;

/// <summary>The limits on what a plan may buy of a technology at a node.</summary>
public sealed record Candidate
{
    internal Candidate() { }

    /// <summary>What <c>null</c> stands for.</summary>
    internal static Candidate Withdrawn { get; } =
        new()
        {
            MaxKw = 0,
            MaxKwh = 0,
            IsWithdrawn = true,
        };

    [Key("The most new size, in kW.", Allow = Allowed.NotNegative)]
    public double? MaxKw { get; internal init; }

    [Key("The most new storage, in kWh.", Allow = Allowed.NotNegative)]
    public double? MaxKwh { get; internal init; }

    [Key("The most new units.", Allow = Allowed.NotNegative)]
    public int? MaxUnits { get; internal init; }

    /// <summary>Whether it is not offered. Only the stages of an expansion keep such a one, for what earlier stages bought.</summary>
    internal bool IsWithdrawn { get; init; }

    /// <summary>Checks the limits against the technology, and reports from the node.</summary>
    internal void Check(string name, Technology technology, IFindings findings)
    {
        var store = technology.Store;
        if (MaxKwh is not null && store is null && !IsWithdrawn)
        {
            findings.Error($"candidates.{name}.max_kwh", $"max_kwh is for storage, which '{name}' is not; limit it with max_kw");
        }

        if (MaxUnits is not null && (technology.UnitKw ?? store?.Size.Unit) is null)
        {
            var unitKey = store is null ? "unit_kw" : "unit_kwh";
            findings.Error(
                $"candidates.{name}.max_units",
                $"max_units needs the size of one; add {unitKey} to '{name}', or limit its size"
            );
        }

        // A limit of 0 is how a candidate is switched off, so it contradicts nothing.
        var limits = new[]
        {
            ("kw", MaxKw, technology.MinKw, technology.UnitKw),
            ("kwh", MaxKwh, store?.Size.Minimum ?? 0, store?.Size.Unit),
        };
        foreach (var (unit, max, min, step) in limits)
        {
            if (max > 0 && max < min)
            {
                findings.Error(
                    $"candidates.{name}.max_{unit}",
                    Invariant($"max_{unit} is {max}, below the min_{unit} of '{name}', {min}; raise it, or remove the candidate")
                );
            }
            else if (MaxUnits > 0 && MaxUnits * step < min)
            {
                findings.Error(
                    $"candidates.{name}.max_units",
                    Invariant($"max_units allows less than the min_{unit} of '{name}', {min}; raise it, or remove the candidate")
                );
            }
            else if (max > 0 && max < step)
            {
                findings.Warning(
                    $"candidates.{name}.max_{unit}",
                    Invariant($"max_{unit} is {max}, less than one unit of '{name}', so none can be bought; to count units, use max_units")
                );
            }
        }
    }
}

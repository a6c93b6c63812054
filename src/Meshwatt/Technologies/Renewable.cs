using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;

namespace Meshwatt.Technologies;

/// <summary>Equipment that gives up to what the sun or the wind allows.</summary>
internal abstract record Renewable : Technology, IEquipment
{
    /// <summary>An idle inverter draws less than this, per kW.</summary>
    private const double Standby = 0.01;

    [Key(
        "Output in kW per kW of size; an inverter's standby draw, down to -0.01, counts as 0. "
            + "Without it, the yield is worked out from the weather.",
        Name = "yield"
    )]
    public Series? GivenYield { get; init; }

    /// <summary>Output in kW per kW of size. In a case that has been read it is the given one or the model's.</summary>
    public Series Yield
    {
        get => GivenYield ?? 0;
        init => GivenYield = value;
    }

    internal override ImmutableArray<Port> Ports => [new(Output ?? UsualOutput, PortKind.Output)];

    internal override RenewableResource Resource => new(Kind, Yield);

    protected abstract ResourceKind Kind { get; }

    protected abstract string UsualOutput { get; }

    /// <summary>The keys that only the model of its yield uses, with their values where they are given.</summary>
    protected abstract IEnumerable<(string Key, object? Value)> ModelKeys { get; }

    /// <summary>Works out a yield where none is stated, and clears a stated one of standby draw.</summary>
    internal override (Technology Technology, Assumption? Assumed) Completed(string name, Site site)
    {
        var timeline = site.Timeline;
        var steps = Enumerable.Range(0, timeline.Steps);
        if (GivenYield is { Min: < 0 } given)
        {
            var cleared = new Series([.. steps.Select(step => Math.Max(given[step], 0))]) { IsSynthetic = given.IsSynthetic };
            return (this with { Yield = cleared }, null);
        }

        if (GivenYield is not null || Model(site) is not var (yield, basis))
        {
            return (this, null);
        }

        var kwh = steps.Sum(step => yield[step]) * timeline.StepHours;
        var span = timeline.TimesPerYear == 1 ? "a year" : "in the horizon";
        return (this with { Yield = yield }, new($"Yield {name}", Invariant($"{kwh:#,0.#} kWh per kW {span}: {basis}")));
    }

    public bool RunsAsDeclared(Site site) => true;

    public void Operate(Device device)
    {
        var output = device.Output("output", device.Values(Yield) * device.Capacity);
        device.Give(Product, output);
        device.SupportVoltage(output);
    }

    internal override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input);
        CheckCarrier(site, findings, "output", Output, UsualOutput);
        if (GivenYield is null)
        {
            CheckModel(site, findings);
        }
        else if (ModelKeys.Where(key => key.Value is not null).Select(key => key.Key).ToList() is [var first, ..] idle)
        {
            findings.Error(
                first,
                $"{Prose.List(idle)} cannot change a yield that is given; "
                    + $"remove {(idle.Count > 1 ? "them" : "it")}, or remove yield to have it worked out"
            );
        }

        if (Yield.Min < -Standby)
        {
            findings.Error(
                "yield",
                Invariant($"yield falls to {Yield.Min:G4}, but it is the output in kW per kW of size, from 0 up; ")
                    + "if it is in W or for a whole array, or its sign is reversed, add scale"
            );
        }
        else if (Yield.Min < 0)
        {
            findings.Warning(
                "yield",
                Invariant(
                    $"yield falls to {Yield.Min:0.######}, which looks like an inverter's standby draw; values below 0 are taken as 0"
                )
            );
        }

        if (Yield.Max > 1.5)
        {
            findings.Warning(
                "yield",
                Invariant($"yield peaks at {Yield.Max:G4}, but it is kW per kW of size and seldom passes 1; ")
                    + "if it is in W or for a whole array, add scale or peak_kw"
            );
        }
    }

    /// <summary>The yield that its keys and the weather give, and those keys in words; null where there is nothing to work from.</summary>
    protected abstract (Series Yield, string Basis)? Model(Site site);

    protected abstract void CheckModel(Site site, IFindings findings);
}

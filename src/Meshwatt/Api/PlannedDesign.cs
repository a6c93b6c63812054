using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Saved;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What a plan builds, for the studies that run or test it in place of the existing equipment.</summary>
public sealed class PlannedDesign
{
    /// <summary>Null where the plan does not say what it was made on.</summary>
    private readonly Lazy<PlannedCase?> plannedOn;

    private PlannedDesign(SavedDesign saved, bool recordsCase) =>
        (Saved, plannedOn) = (saved, new(() => recordsCase ? saved.PlannedOn() : null));

    internal SavedDesign Saved { get; }

    /// <summary>The design of a plan that was just made.</summary>
    public static PlannedDesign Of(PlanResult plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return new(SavedDesign.Parse(new("plan", plan.ToJson(), null)), recordsCase: plan.Inputs?.Source?.Changes is not null);
    }

    /// <summary>Reads the design of a saved plan.</summary>
    /// <param name="path">Its <c>result.json</c>, or the folder that holds it.</param>
    /// <exception cref="CaseException">It is not the result of a plan.</exception>
    public static PlannedDesign Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(SavedDesign.Read(path), recordsCase: true);
    }

    /// <summary>The cost, the sizes and the other figures of the plan.</summary>
    /// <exception cref="CaseException">It was read from the result of another study.</exception>
    public SavedPlan ToPlan() => Saved.AsPlan();

    /// <summary>
    /// Reads a case with the scenario and the changes that the design was planned with, and warns of whatever else differs.
    /// A study does so by itself with any other case.
    /// </summary>
    /// <param name="file">The case, whose own changes win over the design's.</param>
    /// <param name="asWritten">Leaves out the design's scenario and changes.</param>
    /// <exception cref="CaseException">The case has mistakes.</exception>
    public Case CaseFor(CaseFile file, bool asWritten = false)
    {
        ArgumentNullException.ThrowIfNull(file);
        if (asWritten || plannedOn.Value is not { } planned)
        {
            return Noted(file.Read(), brought: null);
        }

        var brought = planned.Brought(file);
        try
        {
            return Noted(planned.Under(file).Read(), brought);
        }
        catch (CaseException mistakes) when (brought is not null)
        {
            throw new CaseException([.. mistakes.Problems, brought]);
        }
    }

    /// <summary>A case is read again only where the design brings something to it.</summary>
    internal Case AsPlanned(Case @case) =>
        @case.ReadFor == this ? @case
        : plannedOn.Value?.Brought(@case.File) is null ? Noted(@case.Site, brought: null)
        : CaseFor(@case.File);

    private Case Noted(Site site, Diagnostic? brought)
    {
        Diagnostic?[] notes = [brought, plannedOn.Value?.Changes(CaseInputs.Of(site)!)];
        return new(site with { Warnings = [.. notes.OfType<Diagnostic>(), .. site.Warnings] }) { ReadFor = this };
    }
}

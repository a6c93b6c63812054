namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    /// <summary>By default what its site was read from.</summary>
    public Provenance? Inputs
    {
        get => field ?? Provenance.Of(Site.Inputs);
        init;
    }
}

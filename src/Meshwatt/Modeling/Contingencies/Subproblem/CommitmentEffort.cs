namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>How hard an outage searches for an integer commitment of its generator sets.</summary>
internal enum CommitmentEffort
{
    /// <summary>Steps that an earlier outage of the window has decided stay so. A failure says nothing of the amount.</summary>
    Quick,

    /// <summary>Where that fails, all are decided anew.</summary>
    Decisive,

    /// <summary>As that, each with an eye on the next few.</summary>
    LookAhead,

    /// <summary>As <see cref="Decisive"/>, and a failure gives what is dropped.</summary>
    Amount,

    /// <summary>As that, and a near miss is searched further, since a goal rests on it.</summary>
    Thorough,

    /// <summary>As <see cref="Amount"/>, with enough fuel kept back for a later check to agree.</summary>
    WithMargin,
}

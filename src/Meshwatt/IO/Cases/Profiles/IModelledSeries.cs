using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>The keys of a series that a model works out.</summary>
internal interface IModelledSeries
{
    /// <summary>The series on the timeline; null where a mistake elsewhere leaves nothing to work from.</summary>
    Series? Load(NumberShape allowed, Spot spot, Binding binding);
}

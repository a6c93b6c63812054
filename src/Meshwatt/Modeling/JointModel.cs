using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling;

/// <summary>Any number of sites' models in one problem. The caller weighs their costs and ties their designs together.</summary>
/// <param name="method">How it is to be solved. The first model settles <see cref="SolveMethod.Auto"/> for all.</param>
/// <param name="budget">The time for building it.</param>
internal sealed class JointModel(SolveMethod method, Budget? budget = null)
{
    private readonly List<(string Prefix, Range Columns, Range Rows, Range Blocks)> scopes = [];
    private SiteModel? first;

    public Problem Problem { get; } = new();

    public SiteModel Add(Site site, Schedule schedule, ModelSettings settings, ModelPart part)
    {
        var model = new SiteModel(site, schedule, first?.Method ?? method, settings, part, budget);

        // Seeds mark out the subsystems of one model only.
        Problem.PartitionSeeds = first is null ? Problem.PartitionSeeds : null;
        first ??= model;
        return model;
    }

    /// <summary>
    /// Notes that <see cref="PrefixNames"/> is to put a prefix before the name of all that is added by <paramref name="build"/>.
    /// </summary>
    public void Under(string prefix, Action build)
    {
        var (columns, rows, blocks) = (Problem.Shared.Columns.Count, Problem.Shared.Rows.Count, Problem.Blocks.Count);
        build();
        scopes.Add((prefix, columns..Problem.Shared.Columns.Count, rows..Problem.Shared.Rows.Count, blocks..Problem.Blocks.Count));
    }

    /// <summary>Tells the models' variables and constraints apart. Only a file of the model needs that, so a solve goes without.</summary>
    public void PrefixNames()
    {
        foreach (var (prefix, columns, rows, blocks) in scopes.Where(scope => scope.Prefix != ""))
        {
            Prefix(prefix, Problem.Shared, columns, rows);
            foreach (var block in Problem.Blocks.Take(blocks))
            {
                Prefix(prefix, block.Model, .., ..);
            }
        }
    }

    private static void Prefix(string prefix, LinearModel model, Range columns, Range rows)
    {
        Label Named(Label label) => label with { Group = label.Group with { Name = prefix + label.Group.Name } };
        foreach (var i in Enumerable.Range(0, model.Columns.Count).Take(columns))
        {
            model.Columns[i] = model.Columns[i] with { Label = Named(model.Columns[i].Label) };
        }

        foreach (var i in Enumerable.Range(0, model.Rows.Count).Take(rows))
        {
            model.Rows[i] = model.Rows[i] with { Label = Named(model.Rows[i].Label) };
        }
    }
}

using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Several sites' models in one problem, each with a weight on its costs. The caller ties their designs together.</summary>
/// <param name="method">How it is to be solved.</param>
/// <param name="budget">The time for building it.</param>
/// <param name="isOneDesign">Whether all pay for what any of them needs.</param>
internal sealed class JointModel(SolveMethod method, Budget? budget = null, bool isOneDesign = false)
{
    private readonly Dictionary<string, Linear> owned = [];
    private readonly List<Member> members = [];

    public Problem Problem { get; } = new();

    /// <summary>The first model settles it for all.</summary>
    public SolveMethod Method { get; private set; } = method;

    public IReadOnlyList<SiteModel> Models => members.ConvertAll(member => member.Model);

    /// <param name="prefix">Starts the names of its constraints and variables.</param>
    /// <param name="site">The case.</param>
    /// <param name="schedule">Its steps.</param>
    /// <param name="settings">Which question it answers.</param>
    /// <param name="weight">What its costs count for.</param>
    /// <param name="adapt">See <see cref="ModelPart.Adapt"/>.</param>
    public SiteModel Add(
        string prefix,
        Site site,
        Schedule schedule,
        ModelSettings settings,
        Func<CostCategory, double> weight,
        Func<Asset, Asset>? adapt = null
    )
    {
        var (columns, rows, blocks) = (Problem.Shared.Columns.Count, Problem.Shared.Rows.Count, Problem.Blocks.Count);
        var part = new ModelPart(Problem, weight) { Adapt = adapt ?? (asset => asset) };
        var model = new SiteModel(site, schedule, Method, settings, isOneDesign ? part with { Owns = Own } : part, budget);
        members.Add(
            new(prefix, model, weight, columns..Problem.Shared.Columns.Count, rows..Problem.Shared.Rows.Count, blocks..Problem.Blocks.Count)
        );
        Method = model.Method;

        // Anchors mark out the districts of one model only.
        Problem.PartitionSeeds = members.Count == 1 ? Problem.PartitionSeeds : null;
        return model;
    }

    public Outcome Solve(SolveOptions options) => SiteModel.Solve(Models, options);

    /// <summary>One model's part of a solution, as its own methods expect it.</summary>
    public Solution PartOf(int index, Solution solution) => solution with { Points = [.. solution.Points.Take(members[index].Blocks)] };

    /// <summary>One model's part of a solution, with its weight taken off the costs.</summary>
    public Readout ReadoutOf(int index, Solution solution)
    {
        var (readout, weight) = (Readout.Of(members[index].Model, PartOf(index, solution)), members[index].Weight);
        return readout with
        {
            Cost = new(
                Enum.GetValues<CostCategory>()
                    .Where(category => weight(category) > 0)
                    .Select(category => (category, readout.Cost[category] / weight(category)))
            ),
        };
    }

    /// <summary>Puts each model's prefix before its names. Only a file of the model needs them, so a solve goes without.</summary>
    public void Name()
    {
        foreach (var member in members)
        {
            Prefix(member.Prefix, Problem.Shared, member.Columns, member.Rows);
            foreach (var block in Problem.Blocks.Take(member.Blocks))
            {
                Prefix(member.Prefix, block.Model, .., ..);
            }
        }
    }

    private static void Prefix(string prefix, LinearModel model, Range columns, Range rows)
    {
        Label Named(Label label) => label with { Group = label.Group with { Name = $"{prefix}.{label.Group.Name}" } };
        foreach (var i in Enumerable.Range(0, model.Columns.Count).Take(columns))
        {
            model.Columns[i] = model.Columns[i] with { Label = Named(model.Columns[i].Label) };
        }

        foreach (var i in Enumerable.Range(0, model.Rows.Count).Take(rows))
        {
            model.Rows[i] = model.Rows[i] with { Label = Named(model.Rows[i].Label) };
        }
    }

    private Linear Own(string name, Linear needed)
    {
        if (!owned.TryGetValue(name, out var owns))
        {
            owned[name] = owns = Problem.Variable(new(name), new(SharedRole.Auxiliary, 1), upper: 1, integer: true);
        }

        Problem.Require(new(name), needed <= owns);
        return owns;
    }

    private sealed record Member(
        string Prefix,
        SiteModel Model,
        Func<CostCategory, double> Weight,
        Range Columns,
        Range Rows,
        Range Blocks
    );
}

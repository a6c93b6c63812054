using System.Xml.Linq;

namespace Meshwatt.Tests.Architecture;

/// <summary>Holds the layout of docs/extending.md.</summary>
public sealed class LayerTests
{
    private const string Plain = "Domain Climate PowerFlow Billing Accounting Results";

    [Theory]
    [InlineData("Domain", "")]
    [InlineData("Climate", "Domain")]
    [InlineData("Results", "Domain")]
    [InlineData("PowerFlow", "Domain Results")]
    [InlineData("Billing", "Domain Results")]
    [InlineData("Accounting", "Domain Results")]
    [InlineData("Modeling", $"{Plain} Optimization")]
    [InlineData("Technologies", $"{Plain} Optimization Modeling")]
    [InlineData("Auditing", $"{Plain} Technologies StudyResults")]
    [InlineData("IO", Plain)]
    [InlineData("StudyResults", $"{Plain} IO")]
    [InlineData("Fitting", $"{Plain} IO StudyResults")]
    [InlineData("Studies", $"{Plain} Optimization Modeling Auditing IO Fitting StudyResults")]
    [InlineData("Api", $"{Plain} IO StudyResults Fitting Studies")]
    public void A_layer_uses_only_those_below_it(string layer, string below)
    {
        var allowed = below.Split(' ', StringSplitOptions.RemoveEmptyEntries).Append(layer).Select(PathOf).ToList();
        Assert.Contains(Folders.Uses, use => use.From.IsIn(PathOf(layer)) || use.To.IsIn(PathOf(layer)));

        AssertNone(Folders.Uses.Where(use => use.From.IsIn(PathOf(layer)) && !allowed.Exists(use.To.IsIn)));
    }

    [Fact]
    public void Only_the_audit_names_a_technology()
    {
        var (technologies, audit) = (PathOf("Technologies"), PathOf("Auditing"));
        AssertNone(Folders.Uses.Where(use => use.To.IsIn(technologies) && !use.From.IsIn(technologies) && !use.From.IsIn(audit)));
    }

    [Fact]
    public void The_engine_s_exact_cores_use_no_heuristics()
    {
        var ofCores = Folders.Uses.Where(use => use.From.EndsWith("/Core", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(ofCores);

        AssertNone(ofCores.Where(use => use.To.EndsWith("/Heuristics", StringComparison.Ordinal)));
    }

    /// <summary>The subfolders of Domain, Modeling, Results and Auditing sort the parts of one whole, which refer to each other.</summary>
    [Theory]
    [InlineData("Meshwatt")]
    [InlineData("Meshwatt/IO")]
    [InlineData("Meshwatt/Studies")]
    [InlineData("Meshwatt.Optimization")]
    [InlineData("Meshwatt.Optimization/Lp")]
    [InlineData("Meshwatt.Optimization/Mip")]
    [InlineData("Meshwatt.Optimization/Benders")]
    [InlineData("Meshwatt.Reports")]
    public void Folders_form_no_circle(string parent)
    {
        string Child(string folder) => folder[parent.Length..].TrimStart('/').Split('/')[0];
        var uses = Folders
            .Uses.Where(use => use.From.IsIn(parent) && use.To.IsIn(parent))
            .Select(use => use with { From = Child(use.From), To = Child(use.To) })
            .Where(use => use.From != use.To)
            .ToList();
        Assert.NotEmpty(uses);

        // A folder that uses no other, or that no other uses, is on no circle. Taking those away leaves the circles.
        for (var before = 0; before != uses.Count; )
        {
            before = uses.Count;
            var (users, used) = (uses.Select(use => use.From).ToHashSet(), uses.Select(use => use.To).ToHashSet());
            uses.RemoveAll(use => !used.Contains(use.From) || !users.Contains(use.To));
        }

        AssertNone(uses);
    }

    [Fact]
    public void Internals_are_visible_to_tests_only()
    {
        var friends = Directory
            .GetFiles(Path.Combine(Places.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .SelectMany(project => XDocument.Load(project).Descendants("InternalsVisibleTo"))
            .SelectMany(item => item.Attribute("Include")!.Value.Split(';'))
            .ToList();

        Assert.NotEmpty(friends);
        Assert.All(friends, friend => Assert.EndsWith(".Tests", friend, StringComparison.Ordinal));
    }

    private static string PathOf(string layer) => layer == "Optimization" ? "Meshwatt.Optimization" : $"Meshwatt/{layer}";

    private static void AssertNone(IEnumerable<Use> uses)
    {
        var lines = uses.GroupBy(use => $"{use.From} → {use.To}", use => use.Example)
            .Select(group => $"{group.Key}: {string.Join(", ", group.Take(8))}")
            .Order(StringComparer.Ordinal)
            .ToList();
        Assert.True(lines.Count == 0, string.Join('\n', lines));
    }
}

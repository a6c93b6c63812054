using System.Reflection;
using System.Runtime.CompilerServices;
using Meshwatt.Reports;
using Meshwatt.Tests.Reports;

namespace Meshwatt.Tests.Api;

public class PublicSurfaceTests
{
    private static readonly Assembly Library = typeof(Case).Assembly;

    [Fact]
    public void No_case_or_result_shows_an_array_or_a_list_that_can_be_changed()
    {
        static bool IsMutable(Type type) =>
            type.IsArray
            || (type.IsGenericType && type.Name is "List`1" or "Dictionary`2" or "OrderedDictionary`2" or "HashSet`1")
            || type.GenericTypeArguments.Any(IsMutable);

        var properties = Library.GetExportedTypes().SelectMany(type => type.GetProperties()).ToList();

        Assert.Contains(properties, property => property.DeclaringType == typeof(Domain.Site));
        Assert.Empty(properties.Where(property => IsMutable(property.PropertyType)).Select(each => $"{each.DeclaringType}.{each.Name}"));
    }

    [Fact]
    public void The_reports_see_only_public_types() =>
        Assert.DoesNotContain(Library.GetCustomAttributes<InternalsVisibleToAttribute>(), each => each.AssemblyName == "Meshwatt.Reports");

    [Fact]
    public void A_case_shows_its_contents()
    {
        var site = Case.Parse(
            """
            format: 1
            time: {hours: 2}
            technologies: {store: {type: battery, c_rate: 0.5}}
            nodes: {shop: {loads: {electricity: [10, 30]}, existing: {store: 8}}}
            """
        ).Site;

        Assert.Equal(30, site.Nodes["shop"].Loads["electricity"][1]);
        Assert.Equal(8, site.Nodes["shop"].Existing["store"].Kwh);
        Assert.Equal("battery", site.Technologies["store"].TypeName);
    }

    [Fact]
    public void A_plan_is_saved_to_a_folder_with_the_files_that_it_has()
    {
        var (plan, folder) = (SamplePlan.Create(), Directory.CreateTempSubdirectory());
        try
        {
            var paths = Report.Save(plan, Path.Combine(folder.FullName, "out"));

            Assert.Equal(["result.json", "dispatch.csv", "report.html", "report.xlsx"], paths.Select(Path.GetFileName));
            Assert.Equal(plan.ToJson(), File.ReadAllText(paths[0]));
            Assert.Contains("80,000", Report.Text(plan), StringComparison.Ordinal);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

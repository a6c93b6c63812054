using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class ByYearMistakeTests
{
    [Theory]
    [InlineData("{by_year: {3: 0.1}}")]
    [InlineData("{by_year: {soon: 0.1}}")]
    [InlineData("{by_year: 0.1}")]
    [InlineData("{by_year: [0.1, 0.2]}")]
    [InlineData("{by_year: {}}")]
    [InlineData("{by_year: {1: {by_year: {1: 0.1}}}}")]
    [InlineData("[{by_year: {3: {rate: 0.1}}}]")]
    [InlineData("{by_year: {1: 0.1, 3: dear}}")]
    public void A_mistake_in_by_year_is_listed_once_beside_the_others(string energy) =>
        Assert.Equal([4, 6], Mistakes(Case(energy, "-5", "expansion: {years: 6, stages: [1, 3, 5]}")).Select(mistake => mistake.Line));

    [Fact]
    public void So_is_by_year_without_an_expansion() =>
        Assert.Equal([4, 6], Mistakes(Case("{by_year: {1: 0.1}}", "-5", "")).Select(mistake => mistake.Line));

    [Fact]
    public void Mistakes_of_several_later_stages_are_all_listed() =>
        Assert.Equal(
            [4, 6],
            Mistakes(Case("{by_year: {1: 0.1, 3: dear}}", "{by_year: {1: 5, 5: -5}}", "expansion: {years: 6, stages: [1, 3, 5]}"))
                .Select(mistake => mistake.Line)
        );

    private static string Case(string energy, string load, string expansion) =>
        $$"""
            format: 1
            time: {hours: 24}
            {{expansion}}
            tariffs: {t: {energy: {{energy}} } }
            grid: {tariff: t}
            nodes: {a: {loads: {electricity: {{load}} } } }
            """;
}

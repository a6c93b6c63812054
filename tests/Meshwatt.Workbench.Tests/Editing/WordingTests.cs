using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Tests.Editing;

/// <summary>What forms take, and how they answer.</summary>
public sealed class WordingTests
{
    private readonly Slot top = new(new(new("tariffs: {t: {energy: [{rate: 1}]}}")), CaseForms.Site);

    private Slot Rule => top["tariffs"]["t"]["energy"]["0"];

    [Theory]
    [InlineData("hours", "4pm-9pm", "[16, 21]")]
    [InlineData("hours", "4–9 P.M.", "[16, 21]")]
    [InlineData("hours", "11-2pm", "[11, 14]")]
    [InlineData("hours", "9am to 5", "[9, 17]")]
    [InlineData("hours", "10-6am", "[22, 6]")]
    [InlineData("hours", "12am-12pm", "[0, 12]")]
    [InlineData("hours", "8:30am - noon and 6pm-midnight", "[[8.5, 12], [18, 24]]")]
    [InlineData("hours", "8:30-12, 22-6", "[[8.5, 12], [22, 6]]")]
    [InlineData("months", "Jun-Sep", "[6, 7, 8, 9]")]
    [InlineData("months", "november through Feb, Sept.", "[11, 12, 1, 2, 9]")]
    [InlineData("months", "1,2 6-7", "[1, 2, 6, 7]")]
    [InlineData("days", "Fri-Monday, holiday", "[fri, sat, sun, mon, holiday]")]
    [InlineData("days", "weekdays", "weekdays")]
    public void Times_are_typed_as_a_tariff_sheet_has_them(string key, string typed, string written)
    {
        var notation = ((Entry)Rule[key].Shown).Notation;
        Assert.Equal(written, new YamlWriter().Inline(notation.Read(typed)));
        Assert.Equal(written, new YamlWriter().Inline(notation.Read(notation.Show(notation.Read(typed)))));
    }

    [Theory]
    [InlineData("hours", "4pm")]
    [InlineData("hours", "16pm-21pm")]
    [InlineData("hours", "4.30pm-9pm")]
    [InlineData("hours", "4:75-9")]
    [InlineData("months", "Ju-Sep")]
    [InlineData("months", "6-13")]
    public void A_time_that_could_mean_anything_is_refused(string key, string typed) =>
        Assert.Throws<EditException>(() => ((Entry)Rule[key].Shown).Notation.Read(typed));

    [Theory]
    [InlineData(
        "hours run from 0 to 24; write a span over midnight as [22, 6]",
        "“Hours” run from 0 to 24; write a span over midnight as 22-6"
    )]
    [InlineData(
        "to pay one, write grid: {tariff: flat}; or lower time.step_minutes",
        "to pay one, set “Grid › Tariff” to flat; or lower “Time › Step minutes”"
    )]
    [InlineData("say so with unit, as in unit: therm", "say so with unit, as in “Unit” set to therm")]
    [InlineData("add one such as efficiency: 0.35; note: it varies", "add one such as “Efficiency” set to 0.35; note: it varies")]
    [InlineData("its `rate` is for `export`", "its “Rate” is for export")]
    [InlineData("a line needs the key to", "a line needs “To”")]
    [InlineData("'roof_m2' in roof_m2.csv and weather.epw needs roof_m2", "'roof_m2' in roof_m2.csv and weather.epw needs “Roof (m²)”")]
    public void A_message_speaks_of_fields(string message, string inForm) =>
        Assert.Equal(inForm, FormWords.Message(message, Rule["hours"]));

    [Fact]
    public void A_name_that_looks_like_a_key_or_a_list_stays_as_it_is()
    {
        var named = new Slot(new(new("nodes: {'key hall [old]': {}}")), CaseForms.Site);

        Assert.Equal("key hall [old] needs “Roof (m²)”", FormWords.Message("key hall [old] needs roof_m2", named));
    }
}

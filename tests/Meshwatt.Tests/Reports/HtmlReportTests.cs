using System.Buffers.Binary;
using System.Text.RegularExpressions;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Html;
using Meshwatt.Results;

namespace Meshwatt.Tests.Reports;

public sealed class HtmlReportTests
{
    private const string Markup = "</script><script>document.body.id='ran'</script><u>x</u>";

    [Fact]
    public async Task In_a_browser_the_charts_are_drawn_and_names_stay_text()
    {
        var plan = SamplePlan.Create(Markup, "<u>pv</u>");
        plan = plan with
        {
            Sizes =
            [
                plan.Sizes[0],
                new("yard", "<u>pv</u>")
                {
                    Kw = 5,
                    NewKw = 5,
                    Investment = 5000,
                },
            ],
        };

        var page = await Browser.Render(plan.Written("report.html"));

        // Investment, costs and electricity.
        Assert.Equal(3, Regex.Count(page, "class=\"[^\"]*js-plotly-plot"));
        Assert.Contains("class=\"js-fill\" d=\"M", page);
        Assert.Contains("Sun 1 Jan 2017 to Mon 2 Jan 2017", page);
        Assert.Matches("<text [^>]*>&lt;/script&gt;&lt;script&gt;", page);
        Assert.Contains("</svg>&lt;u&gt;pv&lt;/u&gt;<b>", page);
        Assert.DoesNotContain("<u>", page);
        Assert.DoesNotContain("id=\"ran\"", page);
    }

    [Fact]
    public async Task The_keyboard_zooms_from_the_year_to_a_day_and_reads_its_values()
    {
        const string Keys = """
            const holder = document.querySelector("[role=application]");
            for (const key of ["+", "PageDown", "+", "+", ...Array(8).fill("ArrowRight"), "-"]) {
              holder.dispatchEvent(new KeyboardEvent("keydown", { key }));
              note(holder.previousSibling.value + " | " + document.querySelector(".unseen").value);
            }
            """;

        var notes = Browser.Notes(await Browser.Render(SamplePlan.Create(time: "{start: 2017-01-01}").Written("report.html"), Keys));

        Assert.Equal(
            [
                "Sun 1 Jan 2017 to Tue 31 Jan 2017",
                "Wed 1 Feb 2017 to Tue 28 Feb 2017",
                "Wed 1 Feb 2017 to Tue 7 Feb 2017",
                "Wed 1 Feb 2017",
            ],
            notes[..4].Select(note => note.Split(" | ")[0].Replace("Whole site: ", "", StringComparison.Ordinal))
        );
        Assert.EndsWith("07:00. Electricity, kW: Load 100, pv 0, Grid 100", notes[10], StringComparison.Ordinal);
        Assert.EndsWith("08:00. Electricity, kW: Load 100, pv 60, Grid 40", notes[11], StringComparison.Ordinal);
        Assert.Contains("to Tue 7 Feb 2017", notes[12], StringComparison.Ordinal);
    }

    [Fact]
    public void The_page_loads_nothing()
    {
        var page = SamplePlan.Create().Written("report.html");

        Assert.Contains("default-src 'none'", page);
        Assert.DoesNotMatch("<(link|img|iframe)|src=|href=\"[^#]|url\\(", Browser.WithoutScripts(page));
    }

    [Fact]
    public void Sampled_days_are_labelled()
    {
        var plan = SamplePlan.Create(time: "{start: 2017-01-01, hours: 96}");
        var days = new Schedule(plan.Site.Timeline, [new(0, 24, 1, [0]), new(24, 24, 3, [24, 48, 72])], reportsYear: true);
        plan = plan with { Operation = new(days, plan.Operation!.Traces.ToDictionary(trace => trace.Key, trace => trace.Value[..48])) };

        var page = plan.Written("report.html");

        Assert.All(["2 sampled days side by side", "Sun 1 Jan 2017 (counts once)", "Mean weekday of Jan 2017 (counts 3 times)"], text =>
            Assert.True(page.Contains(text, StringComparison.Ordinal), text)
        );
    }

    [Fact]
    public void A_year_of_300_traces_stays_under_15_MB()
    {
        var plan = SamplePlan.Create(time: "{start: 2017-01-01}");
        var values = plan.Operation!.Traces.Values.First();
        var traces = Enumerable
            .Range(0, 300)
            .ToDictionary(
                i => new TraceKey(Element.Device, $"node-{i / 30}", $"unit-{i % 30}", Quantity.Injection, Carrier.Heat),
                _ => values
            );

        Assert.InRange(
            (plan with { Operation = plan.Operation with { Traces = traces } }).Written("report.html").Length,
            300 * 8760 * 2,
            15_000_000
        );
    }

    [Fact]
    public void Packing_keeps_a_series_within_a_ten_thousandth_of_its_peak() =>
        Gen.Double[-1e7, 1e7]
            .Array[1, 50]
            .Sample(
                values =>
                {
                    var packed = PackedSeries.Of("", "", values);
                    var room = Math.Max(values.Max(Math.Abs) * 1e-4, 1e-6);
                    return values
                        .Index()
                        .All(value =>
                            Math.Abs(
                                (packed.Scale * BinaryPrimitives.ReadInt16LittleEndian(packed.Steps.AsSpan(2 * value.Index))) - value.Item
                            ) <= room
                        );
                },
                seed: "0000000000001",
                threads: 1
            );
}

using System.Globalization;
using System.Text.RegularExpressions;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Reports;

public sealed class SweepReportTests
{
    private const string Price = "technologies.pv.cost_per_kw";

    /// <summary>The grid's 87,600 kWh cost 8,760. Ten kW of PV give them all for a year's cost of the price of one, up to 8,760.</summary>
    private const string Shop = """
        time: {hours: 2}
        finance: {discount_rate: 0}
        fuels: {gas: {price: 0.05}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies: {pv: {type: pv, yield: 1, cost_per_kw: 1000, lifetime: 10}}
        nodes: {shop: {loads: {electricity: 10}, candidates: [pv]}}
        """;

    [Fact]
    public async Task The_page_leads_with_the_break_even_and_draws_every_plan()
    {
        var sweep = Reported.Of("sweep", Shop, "--vary", $"{Price}=1000,20000", "--break-even");

        var page = await Browser.Render(
            sweep.Page,
            """
            note(document.querySelector(".answer").textContent);
            const plot = document.querySelector("[data-chart=curve] .js-plotly-plot");
            note(plot.querySelector(".annotation").textContent);
            plot.data[0].x.forEach((x, i) => note(x + " " + plot.data[0].y[i]));
            """
        );

        var notes = Browser.Notes(page);
        var dots = notes[2..]
            .Select(note => Array.ConvertAll(note.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture)))
            .ToList();
        Assert.Matches(
            $@"^Break-even: pv leaves the plan as {Price} rises from 8[67]\d\d to 8[78]\d\d\. The {dots.Count} plans cost",
            notes[0]
        );
        Assert.Equal("pv leaves", notes[1]);
        Assert.True(dots.Count > 5);
        Assert.All(dots, dot => Assert.Equal(Math.Min(dot[0], 8760), dot[1], 1.0));
        Assert.All(dots, dot => Assert.Contains(FormattableString.Invariant($"<tr><td>{dot[0]}</td>"), page, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("There is no break-even from 1000 to 2000: every plan buys pv.", Price + "=2000,1000")]
    [InlineData("There is no break-even from 9000 to 9500: no plan buys equipment.", Price + "=9000,9500")]
    [InlineData("What is bought changes: pv in 3 of the 4 plans.", Price + "=1000,9000", "--vary", "tariffs.t.energy=0.1,0.2")]
    public void A_sweep_without_a_break_even_says_so_first(string lead, params string[] vary) =>
        Assert.Contains($"<p class=\"answer\">{lead}", Reported.Of("sweep", Shop, ["--vary", .. vary]).Page, StringComparison.Ordinal);

    [Fact]
    public void Each_key_that_is_changed_alone_has_its_curve()
    {
        var sweep = Reported.Of(
            "sweep",
            Shop,
            "--vary",
            $"{Price}=1000,20000",
            "--vary",
            "tariffs.t.energy=0,0.2",
            "--one-at-a-time",
            "--break-even"
        );

        Assert.Equal(2, Regex.Count(sweep.Page, "<figure[^>]* data-chart=\"curve\""));
    }

    [Theory]
    [InlineData("--vary fuels.gaz.price: the case has no 'gaz' among its fuels; did you mean 'gas'", "fuels.gaz.price=1,2")]
    [InlineData("--vary finance.discount: ", Price + "=1,2", "--vary", "finance.discount=0,0.1", "--one-at-a-time")]
    [InlineData("--vary " + Price + ": ", Price + "=low,high")]
    public void A_key_that_spoils_all_its_runs_is_refused(string message, params string[] vary)
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of(["sweep", scratch.Write("shop.yaml", $"format: 1\n{Shop}"), "--vary", .. vary]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void One_bad_value_spoils_only_its_own_run() =>
        Assert.Contains(
            "These runs have no plan: low.",
            Reported.Of("sweep", Shop, "--vary", $"{Price}=low,1000").Page,
            StringComparison.Ordinal
        );
}

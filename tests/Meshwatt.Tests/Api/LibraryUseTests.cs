using Meshwatt.IO;
using Meshwatt.Reports;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Api.StudyApiTests;

namespace Meshwatt.Tests.Api;

/// <summary>What a program can do and a command cannot: cases without files, variants of variants, and folders of its own.</summary>
public sealed class LibraryUseTests : IDisposable
{
    private readonly Case shop = Case.Parse(Shop);
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_design_of_a_parsed_case_knows_what_it_was_planned_on(bool isSaved)
    {
        var plan = Plan(shop);
        var design = isSaved ? PlannedDesign.Load(scratch.Write("result.json", plan.ToJson())) : PlannedDesign.Of(plan);

        Assert.Empty(Dispatch(shop, design).Warnings);
        Assert.Contains("was 0.5 and is 0.4", Assert.Single(Dispatch(shop.With("technologies.pv.yield=0.4"), design).Warnings));
    }

    [Fact]
    public void The_design_of_a_parsed_case_brings_its_changes()
    {
        var design = PlannedDesign.Of(Plan(shop.With("technologies.pv.yield=1")));

        // The 100 kW meet the load, and would meet half of it as the case is written.
        Assert.Equal(0, Dispatch(shop, design).Cost.Total, 0.01);
    }

    [Fact]
    public void The_design_of_an_expansion_s_future_brings_its_scenario()
    {
        var staged = shop.With("expansion={years: 4, stages: [1, 3]}");
        var dull = Planner.PlanAcrossScenarios(ScenarioSet.Read(staged), Exact, null, Token).Futures[1].Run;

        Assert.Equal("dull", PlannedDesign.Of(dull).CaseFor(staged).File.Scenario);
    }

    [Fact]
    public void The_design_of_a_parsed_case_knows_its_files()
    {
        Case WithLoad(int kw)
        {
            scratch.Write("load.csv", string.Join('\n', Enumerable.Repeat(kw, 24)));
            return Case.Parse(Shop.Replace("electricity: 100", "electricity: load.csv", StringComparison.Ordinal), scratch.Folder);
        }

        var design = PlannedDesign.Of(Plan(WithLoad(70)));

        Assert.Contains(Dispatch(WithLoad(80), design).Warnings, warning =>
            warning.EndsWith("load.csv has changed", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_stopped_dispatch_has_no_plan()
    {
        var failure = Assert.Throws<NoPlanException>(() => Planner.Dispatch(shop, null, Exact, null, new(canceled: true)));

        Assert.Equal(NoPlanReason.Stopped, failure.Reason);
    }

    [Fact]
    public void A_variant_of_a_case_as_written_still_leaves_out_the_design_s_scenario()
    {
        var design = PlannedDesign.Of(Plan(shop.InScenario("dull")));
        var busy = design.CaseFor(shop, asWritten: true).With("nodes.shop.loads.electricity=250");

        // The 400 kW give 200 as written, and would give 100 when dull.
        Assert.Equal(50 * 24 * 0.1, Dispatch(busy, design).Cost.Total, 0.01);
    }

    [Fact]
    public void Compared_variants_have_names_of_their_own()
    {
        var file = new CaseFile(scratch.Write("shop.yaml", Shop));

        var batch = Planner.CompareCases([shop, Case.Parse(Shop), file, file.InScenario("dull")], Exact, null, null, Token);

        Assert.Equal(["case 1", "case 2", file.Path, $"{file.Path}, dull"], batch.Runs.Select(run => run.Name));
    }

    [Theory]
    [InlineData(true, "Stopped on request before the case was read.")]
    [InlineData(false, "The time limit came before the case was read. Raise --time-limit.")]
    public void A_batch_leaves_a_reading_that_does_not_end(bool isStopped, string message)
    {
        using var stop = new CancellationTokenSource();
        var never = new TaskCompletionSource<byte[]>();
        var stalled = new Snapshot(_ =>
        {
            stop.Cancel();
            return never.Task.GetAwaiter().GetResult();
        });
        var options = isStopped ? Exact : Exact with { TimeLimit = TimeSpan.FromMilliseconds(1) };
        var file = new CaseFile(scratch.Write("shop.yaml", Shop));

        var failure = Assert.Throws<NoPlanException>(() =>
            stalled.During(() => Planner.Compare(file, options, null, null, isStopped ? stop.Token : Token))
        );
        never.SetResult([]);

        Assert.Equal((NoPlanReason.Stopped, message), (failure.Reason, failure.Message));
    }

    [Fact]
    public void Saving_neither_loses_a_user_s_file_nor_mixes_two_runs()
    {
        var plan = Plan(shop);
        var dispatch = Dispatch(shop, PlannedDesign.Of(plan));
        var prices = scratch.Write("prices.csv", "price\n0.1\n");

        Assert.Contains("prices.csv is not Meshwatt's", Assert.Throws<IOException>(() => Report.Save(dispatch, scratch.Folder)).Message);
        Assert.Equal(["prices.csv"], scratch.Names());
        Assert.Equal("price\n0.1\n", File.ReadAllText(prices));

        Assert.Equal(Report.Save(dispatch, scratch["out"]), Report.Save(dispatch, scratch["out"]));
        Assert.Contains("is another run's", Assert.Throws<IOException>(() => Report.Save(plan, scratch["out"])).Message);
        Assert.Equal(dispatch.ToJson(), File.ReadAllText(scratch["out/result.json"]));
    }

    [Theory]
    [InlineData("dispatch", "--hours", "48")]
    [InlineData("hosting", "--pv", "film")]
    [InlineData("bill", "--set", "grid.tariff=null")]
    [InlineData("compare", "--scenario", "dull")]
    public void A_refused_command_leaves_no_folder(string study, string option, string value)
    {
        var run = CommandRun.Of(study, scratch.Write("shop.yaml", Shop), option, value, "--out", scratch["new/out/"]);

        Assert.NotEqual(0, run.Exit);
        Assert.Equal(["shop.yaml"], scratch.Names());
    }

    private static PlanResult Plan(Case site) => Planner.Plan(site, Exact, null, Token);

    private static DispatchResult Dispatch(Case site, PlannedDesign design) =>
        Planner.Dispatch(site, new() { Design = design }, Exact, null, Token);
}

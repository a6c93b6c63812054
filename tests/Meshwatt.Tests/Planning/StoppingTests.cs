using Meshwatt.Commands;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Studies.Plans;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Planning;

public sealed class StoppingTests
{
    private static readonly Site Shop = Case.Parse(
        """
        format: 1
        time: {hours: 96}
        tariffs: {flat: {energy: 0.1}}
        grid: {tariff: flat}
        nodes: {shop: {loads: {electricity: 10}}}
        """
    ).Site;

    [Theory]
    [InlineData(SolveMethod.Whole)]
    [InlineData(SolveMethod.Decomposed)]
    public void A_model_is_not_built_once_its_budget_is_spent_and_what_there_is_of_it_is_never_solved(SolveMethod method)
    {
        Budget[] spent = [new(0), new(600, new CancellationToken(canceled: true))];

        Assert.All(spent, budget =>
        {
            var model = new SiteModel(Shop, Schedule.Year(Shop.Timeline), method, new(), budget: budget);

            Assert.Equal(0, model.Problem.RowCount);
            Assert.Equal(new(Termination.Stopped, null, double.NegativeInfinity), model.Solve(new(0, Budget.Unlimited)));
        });
    }

    [Fact]
    public void Work_that_never_looks_at_the_clock_is_left_behind_on_a_stop()
    {
        using var stop = new CancellationTokenSource();
        var never = new TaskCompletionSource<int>();
        var run = CommandRun.Of(terminal => Tool.Guard(terminal, () => new CaseRun(CommandRun.NothingGiven(), terminal, new("", []), new())
                {
                    Cancellation = stop.Token,
                }.Read(() =>
                {
                    stop.Cancel();
                    return never.Task.GetAwaiter().GetResult();
                })));
        never.SetResult(0);

        Assert.Equal(new(4, "", "Stopped on request before the case was read.\n"), run);
    }

    [Fact]
    public void No_grace_is_left_once_the_whole_budget_is_overdue()
    {
        var grace = new Budget(-60).Part(0.5).WithGrace();

        Assert.True(grace.IsSpent);
        Assert.True(grace.WithGrace().IsSpent);
    }

    [Fact]
    public void A_part_that_is_spent_is_not_overdue_while_the_whole_has_time()
    {
        var part = new Budget(1e6).Part(0);

        Assert.Equal((true, false), (part.IsSpent, part.UntilOverdue().IsSpent));
    }

    /// <summary>With the extra rows HiGHS runs on a thread of its own.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(2000)]
    public void An_exception_in_a_report_from_native_code_reaches_the_caller(int extraRows)
    {
        var label = new Label(new("knapsack"));
        int[] items = [.. Enumerable.Range(0, 30)];
        var model = new LinearModel { Columns = [.. items.Select(i => new Column(label, 0, 1, -(100 + (i * 37 % 61)), IsInteger: true))] };
        model.Rows.AddRange(
            Enumerable.Range(1, 3).Select(k => new Row(label, items, [.. items.Select(i => 50.0 + (i * k * 29 % 53))], 0, 1000))
        );
        model.Rows.AddRange(Enumerable.Repeat(new Row(label, [0], [1], 0, 1), extraRows));
        using var mip = new HighsSolver(model, integers: true);

        Assert.Throws<TimeZoneNotFoundException>(() => mip.Solve(Budget.Unlimited, (_, _) => throw new TimeZoneNotFoundException()));
    }
}

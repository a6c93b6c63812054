using Meshwatt.Studies.Batches;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Reading;

public sealed class CommaTests
{
    [Theory]
    [InlineData("1,000,4,000")]
    [InlineData("1,500")]
    [InlineData("12,500,15,250")]
    [InlineData("500,750,1,250")]
    [InlineData("50,100,1,000,000")]
    [InlineData("0,05,0,07")]
    [InlineData("0,5,1")]
    [InlineData("1,5,2,25")]
    [InlineData("2,5%,3,5%")]
    [InlineData("0,5;0,7")]
    [InlineData("0,5..1,5/3")]
    [InlineData("1,000..4,000/4")]
    public void A_sweep_refuses_commas_that_may_lie_within_numbers(string values)
    {
        var refusal = Assert.Throws<CaseException>(() => new Sweep(new($"key={values}")).Points());

        Assert.Contains("no thousands separator", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1,2,3", 3)]
    [InlineData("100,200,300", 3)]
    [InlineData("0,500", 2)]
    [InlineData("0,50,100,150", 4)]
    [InlineData("900,100", 2)]
    [InlineData("200,100,300", 3)]
    [InlineData("1,24,168", 3)]
    [InlineData("1.5,100", 2)]
    [InlineData("0,0.05,0.1", 3)]
    [InlineData("1, 500", 2)]
    [InlineData("{},null", 2)]
    [InlineData("[1,500],[2,600]", 2)]
    public void Plain_lists_are_taken(string values, int count) => Assert.Equal(count, new Sweep(new($"key={values}")).Points().Count);

    [Theory]
    [InlineData("tariffs.t.energy=0,15", 2)]
    [InlineData("tariffs.t.energy=0, 15", 0)]
    [InlineData("nodes.a.loads.electricity=0,15", 0)]
    public void Zero_and_digits_are_refused_where_the_key_holds_a_fraction(string varied, int exit)
    {
        using var scratch = new Scratch();

        Assert.Equal(exit, CommandRun.Of("sweep", scratch.Write("case.yaml", CaseFolder.Sound), "--vary", varied, "--quiet").Exit);
    }
}

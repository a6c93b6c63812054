using Meshwatt.Optimization;
using Meshwatt.Optimization.Lp;

namespace Meshwatt.Tests.Planning;

public class PhaseOneTests
{
    [Theory]
    [InlineData(1.99, false)]
    [InlineData(2, false)]
    [InlineData(2.01, true)]
    public void Two_shares_can_sum_to_no_more_than_two(double least, bool isInfeasible)
    {
        var label = new Label(new("share"));
        var model = new LinearModel
        {
            Columns = [new(label, 0, 1, Cost: 5), new(label, 0, 1, Cost: -5)],
            Rows = [new(label, [0, 1], [1, 1], least, double.PositiveInfinity)],
        };

        Assert.Equal(isInfeasible, PhaseOne.ProvesInfeasible(model, Budget.Unlimited));
    }
}

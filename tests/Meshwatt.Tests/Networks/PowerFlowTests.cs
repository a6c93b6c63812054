using System.Numerics;
using CsCheck;
using Meshwatt.PowerFlow;

namespace Meshwatt.Tests.Networks;

public class PowerFlowTests
{
    [Theory]
    [InlineData(0.1, 0, 0.49, 0)]
    [InlineData(0.1, 0, 2.4999, 0)]
    [InlineData(0, 0.1, 4.99, 0)]
    [InlineData(0.05, 0.2, 1, 0.5)]
    [InlineData(0.05, 0.2, -2, 0.2)]
    [InlineData(0, 0.2, 5, -4)] // The lower root is 1.04 pu, and would look healthy.
    public void Two_buses_settle_on_the_upper_root_of_the_biquadratic(double r, double x, double p, double q)
    {
        // V⁴ − (1 − 2(rP + xQ))V² + |z|²|S|² = 0
        var half = 0.5 - (r * p) - (x * q);
        var squared = half + Math.Sqrt((half * half) - (((r * r) + (x * x)) * ((p * p) + (q * q))));

        var solution = Solve([Line(0, 1, r, x)], [0, -new Complex(p, q)], [1, 0])!;

        Assert.Equal(Math.Sqrt(squared), solution.Voltages[1].Magnitude, 1e-8);
        Assert.Equal(r * ((p * p) + (q * q)) / squared, solution.LossKw, 1e-6);
        Assert.Equal(p + solution.LossKw, solution.Slack[0].Real, 1e-8);
    }

    [Fact]
    public void Two_buses_have_the_upper_root_or_none_at_any_power()
    {
        Gen.Select(Gen.Double[0, 0.3], Gen.Double[0.001, 0.3], Gen.Double[-12, 12], Gen.Double[-12, 12])
            .Sample(
                (r, x, p, q) =>
                {
                    var half = 0.5 - (r * p) - (x * q);
                    var margin = half - (new Complex(r, x) * new Complex(p, q)).Magnitude;
                    var solution = Solve([Line(0, 1, r, x)], [0, -new Complex(p, q)], [1, 0]);
                    if (margin < -1e-6)
                    {
                        Assert.Null(solution);
                    }
                    else if (margin > 1e-3)
                    {
                        Assert.Equal(Math.Sqrt(half + Math.Sqrt(margin * ((2 * half) - margin))), solution!.Voltages[1].Magnitude, 1e-7);
                    }
                },
                seed: "0000000000a1",
                iter: 5000
            );
    }

    [Theory]
    [InlineData(2.501)]
    [InlineData(3)]
    [InlineData(10)] // The first Jacobian is exactly singular.
    [InlineData(1e9)]
    [InlineData(double.NaN)]
    public void A_load_beyond_collapse_has_no_solution(double load) => Assert.Null(Solve([Line(0, 1, 0.1, 0)], [0, -load], [1, 0]));

    [Theory]
    [InlineData(2)]
    [InlineData(33)]
    [InlineData(1000)]
    public void Random_trees_with_taps_agree_with_a_backward_forward_sweep(int buses)
    {
        var random = new Random(buses);
        var scale = 2e-4 / buses / Math.Sqrt(buses);
        CircuitBranch[] branches =
        [
            .. Enumerable
                .Range(1, buses - 1)
                .Select(bus =>
                    Line(random.Next(Math.Max(0, bus - 20), bus), bus, scale * random.NextDouble(), scale * random.NextDouble()) with
                    {
                        Tap = bus % 7 == 1 ? 0.98 + (0.04 * random.NextDouble()) : 1,
                    }
                ),
        ];
        Complex[] power =
        [
            .. Enumerable.Range(0, buses).Select(_ => new Complex(100 - (500 * random.NextDouble()), -150 * random.NextDouble())),
        ];
        var held = new double[buses];
        held[0] = 1.02;

        var solution = Solve(branches, power, held)!;

        Assert.All(Sweep(branches, power, 1.02).Zip(solution.Voltages), pair =>
            Assert.Equal(0, (pair.First - pair.Second).Magnitude, 1e-9)
        );
        Assert.Equal(solution.LossKw - power.Sum(value => value.Real), solution.Slack[0].Real, 1e-4);
    }

    [Fact]
    public void A_ring_divides_the_current_against_its_impedances()
    {
        // 0.3 direct beside 0.1 + 0.05 round the ring is 0.1 in all, so V(1 − V) = 0.1 × 0.9.
        var solution = Solve([Line(0, 2, 0.3, 0), Line(0, 1, 0.1, 0), Line(2, 1, 0.05, 0)], [0, 0, -0.9], [1, 0, 0])!;

        Assert.Equal(0.9, solution.Voltages[2].Magnitude, 1e-9);
        Assert.Equal(1.0 / 3, solution.Branches[0].AtFrom.Real, 1e-9);
        Assert.Equal(2.0 / 3, solution.Branches[1].AtFrom.Real, 1e-9);
    }

    [Fact]
    public void Slack_buses_at_different_voltages_drive_a_current_between_them()
    {
        // At 0.99 pu in the middle, the currents are 0.3 and 0.1, and deliver 0.396.
        var solution = Solve([Line(0, 1, 0.1, 0), Line(1, 2, 0.1, 0)], [0, -0.396, 0], [1.02, 0, 1])!;

        Assert.Equal(0.306, solution.Slack[0].Real, 1e-9);
        Assert.Equal(0.1, solution.Slack[2].Real, 1e-9);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-15)]
    public void An_ideal_tap_behind_a_line_passes_its_power_exactly(double reactance)
    {
        var solution = Solve([Line(0, 1, 1e-4, 0), Line(1, 2, 0, reactance) with { Tap = 0.95 }], [0, 0, -475], [1, 0, 0])!;

        Assert.Equal(1, solution.Voltages[2].Magnitude, 1e-8);
        Assert.Equal(475, solution.Branches[1].AtFrom.Real, 1e-6);
        Assert.Equal(500, solution.Slack[0].Real, 1e-6);
    }

    [Fact]
    public void Ideal_branches_in_parallel_share_by_their_reactances()
    {
        var solution = Solve([Line(0, 1, 1e-4, 1e-4), Line(1, 2, 0, 1e-10), Line(1, 2, 0, 3e-10)], [0, 0, -400], [1, 0, 0])!;

        Assert.Equal(300, solution.Branches[1].AtFrom.Real, 1e-5);
        Assert.Equal(100, solution.Branches[2].AtFrom.Real, 1e-5);
    }

    [Fact]
    public void A_meshed_grid_of_a_thousand_buses_recovers_the_voltages_that_made_its_powers()
    {
        const int Side = 32;
        var random = new Random(5);
        var buses = Enumerable.Range(0, Side * Side).ToArray();
        CircuitBranch[] branches =
        [
            .. buses.SelectMany(bus =>
                new[] { bus % Side > 0 ? bus - 1 : -1, bus - Side }
                    .Where(other => other >= 0)
                    .Select(other => Line(other, bus, 1e-6 * random.Next(3), 1e-6 * random.Next(1, 4)))
            ),
        ];
        var voltages = Array.ConvertAll(buses, bus =>
            bus == 0 ? 1 : Complex.FromPolarCoordinates(1 - (5e-5 * bus) - (1e-4 * random.NextDouble()), -1e-4 * bus)
        );
        var power = new Complex[buses.Length];
        foreach (var branch in branches)
        {
            var current = Complex.Conjugate((voltages[branch.From] - voltages[branch.To]) / new Complex(branch.R, branch.X));
            power[branch.From] += voltages[branch.From] * current;
            power[branch.To] -= voltages[branch.To] * current;
        }

        var solution = Solve(branches, power, Array.ConvertAll(buses, bus => bus == 0 ? 1.0 : 0))!;

        Assert.All(voltages.Zip(solution.Voltages), pair => Assert.Equal(0, (pair.First - pair.Second).Magnitude, 1e-8));
    }

    private static CircuitBranch Line(int from, int to, double r, double x) => new("line", from, to, r, x, null);

    private static FlowSolution? Solve(CircuitBranch[] branches, Complex[] power, double[] held) =>
        new NewtonRaphson(new([.. Enumerable.Range(0, power.Length)], branches)).Solve(power, held);

    /// <summary>The ladder method, for a tree whose branches lead away from bus 0 in order.</summary>
    private static Complex[] Sweep(CircuitBranch[] branches, Complex[] power, double source)
    {
        var voltages = Array.ConvertAll(power, _ => (Complex)source);
        for (var pass = 0; pass < 300; pass++)
        {
            var drawn = power.Select((value, bus) => -Complex.Conjugate(value / voltages[bus])).ToArray();
            foreach (var branch in Enumerable.Reverse(branches))
            {
                drawn[branch.From] += drawn[branch.To] / branch.Tap;
            }

            foreach (var branch in branches)
            {
                voltages[branch.To] = (voltages[branch.From] / branch.Tap) - (new Complex(branch.R, branch.X) * drawn[branch.To]);
            }
        }

        return voltages;
    }
}

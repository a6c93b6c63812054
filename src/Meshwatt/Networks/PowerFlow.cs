using System.Numerics;
using System.Runtime.InteropServices;
using CSparse.Double.Factorization;

namespace Meshwatt.Networks;

/// <summary>
/// The exact AC power flow of one island, by Newton's method on Kirchhoff's current law in rectangular coordinates.
/// One instance serves any number of threads.
/// </summary>
/// <remarks>
/// The equations also have solutions at collapsed voltages, at which no network can run. The search therefore starts from the unloaded
/// network, accepts only Newton steps that keep shrinking, and tests a solution far from there for stability. Where either fails it
/// raises the power in stages, and so ends on the solution that is joined to the unloaded state, or with none.
/// </remarks>
internal sealed class PowerFlow
{
    /// <summary>Newton's steps halve at the point of collapse, and shrink faster everywhere before it.</summary>
    private const double Contraction = 0.6;

    /// <summary>The largest mismatch of a solution, as a share of the largest current.</summary>
    private const double Accuracy = 1e-11;

    /// <summary>After a step below this many per unit, the Jacobian has hardly changed and its factors are used again.</summary>
    private const double SmallStep = 1e-4;

    /// <summary>Across one line, a collapsed voltage is at least half of the unloaded one away from it; this leaves a wide margin.</summary>
    private const double Near = 0.2;

    private const double SmallestStage = 1e-4;
    private const int MostIterations = 40;

    private readonly CircuitBranch[] branches;
    private readonly Complex[] admittances;
    private readonly Jacobian jacobian;

    public PowerFlow(Island island)
    {
        branches = [.. island.Branches];
        admittances = [.. branches.Select(branch => Complex.Reciprocal(new(branch.R, branch.X)))];
        jacobian = new(island.Buses.Count, branches.Zip(admittances).SelectMany(pair => Entries(pair.First, pair.Second)));
    }

    /// <summary>Null where the network cannot carry the power.</summary>
    /// <param name="power">What is put in at each bus, in kW + j·kvar.</param>
    /// <param name="held">The voltage of each slack bus, at angle 0; zero for the other buses. At least one is held.</param>
    public FlowSolution? Solve(Complex[] power, double[] held)
    {
        var state = FlatStart(held);
        if (!Converge(state, power, 0, held))
        {
            return null;
        }

        var unloaded = state.Voltages;
        for (double reached = 0, stage = 1; reached < 1;)
        {
            var (trial, share) = (state.Copy(), Math.Min(1, reached + stage));
            if (Converge(trial, power, share, held) && (IsNear(trial.Voltages, unloaded) || IsStable(trial.Voltages, power, share, held)))
            {
                (state, reached) = (trial, share);
            }
            else if ((stage /= 2) < SmallestStage)
            {
                return null;
            }
        }

        return Describe(state, power, held);
    }

    private static (int, int, Complex)[] Entries(CircuitBranch branch, Complex y) =>
    [
        (branch.From, branch.From, y / (branch.Tap * branch.Tap)),
        (branch.From, branch.To, -y / branch.Tap),
        (branch.To, branch.From, -y / branch.Tap),
        (branch.To, branch.To, y),
    ];

    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    private static bool IsNear(Complex[] voltages, Complex[] unloaded) =>
        voltages.Zip(unloaded).All(bus => Size(bus.First - bus.Second) < Near * Size(bus.Second));

    private static void Solve(SparseLU factors, Complex[] currents, Complex[] voltages) =>
        factors.Solve(MemoryMarshal.Cast<Complex, double>(currents.AsSpan()), MemoryMarshal.Cast<Complex, double>(voltages.AsSpan()));

    /// <summary>A change of voltage changes the loads' currents, and they the voltages again. At a collapsed solution this echo grows.</summary>
    private bool IsStable(Complex[] voltages, Complex[] power, double share, double[] held)
    {
        if (jacobian.Factor(voltages, power, 0, held) is not { } network)
        {
            return false;
        }

        var (echo, growth) = (Array.ConvertAll(power, _ => Complex.One), 1.0);
        for (var round = 0; round < MostIterations && growth > 0; round++)
        {
            Solve(network, [.. echo.Select((change, bus) => held[bus] > 0 ? 0 : Complex.Conjugate(share * power[bus] * change / (growth * voltages[bus] * voltages[bus])))], echo);
            growth = echo.Max(change => change.Magnitude);
        }

        return growth < 1;
    }

    private State FlatStart(double[] held)
    {
        var level = held.Max();
        var state = new State(new Complex[held.Length], new Complex[branches.Length]);
        Move(state, Array.ConvertAll(held, voltage => new Complex(voltage > 0 ? voltage : level, 0)));
        return state;
    }

    private bool Converge(State state, Complex[] power, double share, double[] held)
    {
        var (mismatch, step) = (new Complex[power.Length], new Complex[power.Length]);
        var last = double.PositiveInfinity;
        SparseLU? factors = null;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Balances(state, power, share, held, mismatch))
            {
                return true;
            }

            factors = last < SmallStep ? factors : jacobian.Factor(state.Voltages, power, share, held);
            if (factors is null)
            {
                return false;
            }

            Solve(factors, mismatch, step);
            var size = step.Max(Size);
            if (!double.IsFinite(size) || size > Math.Max(Contraction * last, Accuracy))
            {
                return false;
            }

            Move(state, step);
            last = size;
        }

        return false;
    }

    /// <summary>Fills in the current that is left over at each free bus, and says whether all of it is negligible.</summary>
    private bool Balances(State state, Complex[] power, double share, double[] held, Complex[] mismatch)
    {
        for (var bus = 0; bus < power.Length; bus++)
        {
            mismatch[bus] = Complex.Conjugate(share * power[bus] / state.Voltages[bus]);
        }

        var flowing = 1.0;
        for (var i = 0; i < branches.Length; i++)
        {
            mismatch[branches[i].From] -= state.Currents[i] / branches[i].Tap;
            mismatch[branches[i].To] += state.Currents[i];
            flowing = Math.Max(flowing, Size(state.Currents[i]));
        }

        var worst = 0.0;
        for (var bus = 0; bus < power.Length; bus++)
        {
            mismatch[bus] = held[bus] > 0 ? Complex.Zero : mismatch[bus];
            worst = Math.Max(worst, Size(mismatch[bus]));
        }

        return worst <= Accuracy * flowing;
    }

    /// <summary>Currents are stepped beside the voltages, because the drop across an ideal branch is lost in the rounding of the voltages themselves.</summary>
    private void Move(State state, Complex[] step)
    {
        for (var bus = 0; bus < step.Length; bus++)
        {
            state.Voltages[bus] += step[bus];
        }

        for (var i = 0; i < branches.Length; i++)
        {
            state.Currents[i] += admittances[i] * ((step[branches[i].From] / branches[i].Tap) - step[branches[i].To]);
        }
    }

    private FlowSolution Describe(State state, Complex[] power, double[] held)
    {
        var flows = new BranchFlow[branches.Length];
        var slack = Array.ConvertAll(power, Complex.Negate);
        for (var i = 0; i < branches.Length; i++)
        {
            var (branch, current) = (branches[i], Complex.Conjugate(state.Currents[i]));
            flows[i] = new(state.Voltages[branch.From] / branch.Tap * current, -state.Voltages[branch.To] * current, branch.R * (current * state.Currents[i]).Real);
            slack[branch.From] += flows[i].AtFrom;
            slack[branch.To] += flows[i].AtTo;
        }

        return new(state.Voltages, flows, [.. slack.Select((value, bus) => held[bus] > 0 ? value : Complex.Zero)]);
    }

    /// <summary>The voltage of each bus, and the current through each series impedance toward its <c>To</c> end.</summary>
    private sealed record State(Complex[] Voltages, Complex[] Currents)
    {
        public State Copy() => new([.. Voltages], [.. Currents]);
    }
}

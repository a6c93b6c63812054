using System.Numerics;
using System.Runtime.InteropServices;
using CSparse.Double.Factorization;

namespace Meshwatt.PowerFlow;

/// <summary>
/// The exact AC power flow of one island, by Newton's method on Kirchhoff's current law in rectangular coordinates.
/// One instance serves any number of threads.
/// </summary>
/// <remarks>
/// The equations also have solutions at collapsed voltages, at which no network can run. The search therefore starts from the unloaded
/// network, accepts only Newton steps that keep shrinking, and tests a solution far from there for stability. Where either fails it
/// raises the power in stages, and so ends on the solution that is joined to the unloaded state, or with none.
/// A radial island with one source is first tried with a <see cref="RadialSweep"/>, which is far quicker.
/// </remarks>
internal sealed class NewtonRaphson
{
    /// <summary>Newton's steps halve at the point of collapse, and shrink faster everywhere before it.</summary>
    private const double Contraction = 0.6;

    /// <summary>The largest mismatch of a solution, as a share of the largest current.</summary>
    private const double Accuracy = 1e-11;

    /// <summary>After a step below this many per unit, the Jacobian has hardly changed and its factors are used again.</summary>
    private const double SmallStep = 1e-4;

    /// <summary>
    /// Across one line, a collapsed voltage is at least half of the unloaded one away from it; this leaves a wide margin.
    /// </summary>
    private const double Near = 0.2;

    private const double SmallestStage = 1e-4;
    private const int MostIterations = 40;

    private readonly CircuitBranch[] branches;
    private readonly Complex[] admittances;

    /// <summary>The voltage behind each tap over that before it.</summary>
    private readonly Complex[] ratios;

    /// <summary>The admittance from each bus to earth, that of the branches' ends included.</summary>
    private readonly Complex[] shunts;
    private readonly Lazy<Jacobian> jacobian;

    /// <summary>Null where the island has a loop.</summary>
    private readonly RadialSweep? sweep;

    public NewtonRaphson(Island island)
    {
        branches = [.. island.Branches];
        admittances = [.. branches.Select(branch => Complex.Reciprocal(new(branch.R, branch.X)))];
        ratios = [.. branches.Select(branch => Complex.FromPolarCoordinates(1 / branch.Tap, -branch.Shift))];
        shunts = new Complex[island.Buses.Count];
        var branchEnds = branches.SelectMany(branch =>
            new[] { (branch.From, branch.EndShunt / (branch.Tap * branch.Tap)), (branch.To, branch.EndShunt) }
        );
        foreach (var (bus, takes) in island.Shunts.Select(shunt => (shunt.Bus, shunt.Takes)).Concat(branchEnds))
        {
            shunts[bus] += Complex.Conjugate(takes);
        }

        var entries = branches.SelectMany((branch, i) => Entries(branch, admittances[i], ratios[i]));
        jacobian = new(() => new(shunts.Length, entries.Concat(shunts.Select((y, bus) => (bus, bus, y)))));
        sweep = branches.Length == shunts.Length - 1 ? new(branches, ratios, shunts) : null;
    }

    /// <summary>Null where the network cannot carry the power.</summary>
    /// <param name="power">What is put in at each bus, in kW + j·kvar.</param>
    /// <param name="held">The voltage of each slack bus, at angle 0; zero for the other buses. At least one is held.</param>
    /// <param name="regulated">The magnitude that reactive power keeps at a bus that is not held; zero for the other buses.</param>
    public FlowSolution? Solve(Complex[] power, double[] held, double[]? regulated = null)
    {
        if (regulated is null && sweep?.Solve(power, held) is var (voltages, currents))
        {
            return Describe(new(voltages, currents), power, held);
        }

        // With its regulated buses held too, the unloaded network is linear.
        var pinned = regulated is null ? held : [.. held.Zip(regulated, Math.Max)];
        var state = FlatStart(pinned);
        if (!Converge(state, new Complex[power.Length], pinned, null))
        {
            return null;
        }

        var unloaded = state.Voltages;
        for (double reached = 0, stage = 1; reached < 1; )
        {
            var (trial, share) = (state.Copy(), Math.Min(1, reached + stage));
            var staged = Array.ConvertAll(power, each => share * each);
            if (Converge(trial, staged, held, regulated) && (IsNear(trial.Voltages, unloaded) || IsStable(trial.Voltages, staged, pinned)))
            {
                (state, reached) = (trial, share);
            }
            else if ((stage /= 2) < SmallestStage)
            {
                return null;
            }
        }

        return Describe(state, power, pinned);
    }

    private static (int, int, Complex)[] Entries(CircuitBranch branch, Complex y, Complex ratio) =>
        [
            (branch.From, branch.From, y / (branch.Tap * branch.Tap)),
            (branch.From, branch.To, -y * Complex.Conjugate(ratio)),
            (branch.To, branch.From, -y * ratio),
            (branch.To, branch.To, y),
        ];

    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static bool IsNear(Complex[] voltages, Complex[] unloaded) =>
        voltages.Zip(unloaded).All(bus => Size(bus.First - bus.Second) < Near * Size(bus.Second));

    private static void Solve(SparseLU factors, Complex[] currents, Complex[] voltages) =>
        factors.Solve(MemoryMarshal.Cast<Complex, double>(currents.AsSpan()), MemoryMarshal.Cast<Complex, double>(voltages.AsSpan()));

    /// <summary>
    /// A change of voltage changes the loads' currents, and they the voltages again. At a collapsed solution this perturbation grows.
    /// </summary>
    private bool IsStable(Complex[] voltages, Complex[] power, double[] held)
    {
        if (jacobian.Value.Factor(voltages, new Complex[power.Length], held, null) is not { } network)
        {
            return false;
        }

        var (perturbation, growth) = (Array.ConvertAll(power, _ => Complex.One), 1.0);
        Complex LoadCurrent(Complex change, int bus) =>
            held[bus] > 0 ? 0 : Complex.Conjugate(power[bus] * change / (growth * voltages[bus] * voltages[bus]));
        for (var round = 0; round < MostIterations && growth > 0; round++)
        {
            Solve(network, [.. perturbation.Select(LoadCurrent)], perturbation);
            growth = perturbation.Max(change => change.Magnitude);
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

    private bool Converge(State state, Complex[] power, double[] held, double[]? regulated)
    {
        var (mismatch, step) = (new Complex[power.Length], new Complex[power.Length]);
        var last = double.PositiveInfinity;
        SparseLU? factors = null;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Balances(state, power, held, regulated, mismatch))
            {
                return true;
            }

            factors = last < SmallStep ? factors : jacobian.Value.Factor(state.Voltages, power, held, regulated);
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

    /// <summary>
    /// Fills in the current that is left over at each free bus, and says whether all of it is negligible.
    /// A regulated bus is given the reactive power that the network takes there, and its error in voltage stands in that place.
    /// </summary>
    private bool Balances(State state, Complex[] power, double[] held, double[]? regulated, Complex[] mismatch)
    {
        for (var bus = 0; bus < power.Length; bus++)
        {
            mismatch[bus] = Complex.Conjugate(power[bus] / state.Voltages[bus]) - (shunts[bus] * state.Voltages[bus]);
        }

        var flowing = 1.0;
        for (var i = 0; i < branches.Length; i++)
        {
            mismatch[branches[i].From] -= state.Currents[i] * Complex.Conjugate(ratios[i]);
            mismatch[branches[i].To] += state.Currents[i];
            flowing = Math.Max(flowing, Size(state.Currents[i]));
        }

        var worst = 0.0;
        for (var bus = 0; bus < power.Length; bus++)
        {
            if (held[bus] > 0)
            {
                mismatch[bus] = Complex.Zero;
            }
            else if (regulated?[bus] > 0)
            {
                var (spare, magnitude) = (state.Voltages[bus] * Complex.Conjugate(mismatch[bus]), state.Voltages[bus].Magnitude);
                power[bus] -= new Complex(0, spare.Imaginary);
                mismatch[bus] = new(spare.Real / magnitude, jacobian.Value.Weight(bus) * (regulated[bus] - magnitude));
                worst = Math.Max(worst, Math.Abs(mismatch[bus].Real) + (flowing * Math.Abs(regulated[bus] - magnitude)));
            }
            else
            {
                worst = Math.Max(worst, Size(mismatch[bus]));
            }
        }

        return worst <= Accuracy * flowing;
    }

    /// <summary>
    /// Currents are stepped beside the voltages, because the drop across an ideal branch is lost in the rounding of the voltages
    /// themselves.
    /// </summary>
    private void Move(State state, Complex[] step)
    {
        for (var bus = 0; bus < step.Length; bus++)
        {
            state.Voltages[bus] += step[bus];
        }

        for (var i = 0; i < branches.Length; i++)
        {
            state.Currents[i] += admittances[i] * ((step[branches[i].From] * ratios[i]) - step[branches[i].To]);
        }
    }

    private FlowSolution Describe(State state, Complex[] power, double[] held)
    {
        var flows = new BranchFlow[branches.Length];
        var slack = new Complex[power.Length];
        for (var i = 0; i < branches.Length; i++)
        {
            var (branch, current) = (branches[i], Complex.Conjugate(state.Currents[i]));
            var to = state.Voltages[branch.To];
            var (from, resistance) = branch.IsSourceImpedance ? (to, 0) : (state.Voltages[branch.From] * ratios[i], branch.R);
            var (atFrom, atTo) = (branch.EndShunt * Squared(from), branch.EndShunt * Squared(to));
            flows[i] = new((from * current) + atFrom, atTo - (to * current), (resistance * Squared(current)) + atFrom.Real + atTo.Real);
            slack[branch.From] += from * current;
            slack[branch.To] -= to * current;
        }

        for (var bus = 0; bus < slack.Length; bus++)
        {
            slack[bus] = held[bus] > 0 ? slack[bus] + (Complex.Conjugate(shunts[bus]) * Squared(state.Voltages[bus])) - power[bus] : 0;
        }

        return new(state.Voltages, flows, slack);
    }

    /// <summary>The voltage of each bus, and the current through each series impedance toward its <c>To</c> end.</summary>
    private sealed record State(Complex[] Voltages, Complex[] Currents)
    {
        public State Copy() => new([.. Voltages], [.. Currents]);
    }
}

using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Meshwatt.Domain;
using Meshwatt.IO.Meters;
using NodaTime;

namespace Meshwatt.Fitting;

/// <summary>
/// Equation 3 of Nazemi and others: a zone's cooling on its gains, the outdoor temperature, its own temperature now and in the three steps
/// before, the hour of the day, and the sum of its neighbours' temperatures.
/// </summary>
internal sealed class RegressionFit
{
    private const int Lags = ZoneRegression.MostLags,
        OutdoorTerm = 24,
        OwnTerm = 25;

    /// <summary>A term that the others explain but for less than this share of its spread has no factor of its own.</summary>
    private const double LeastOwnSpread = 0.003;

    private readonly TrendLog log;
    private readonly List<(string Name, Func<int, double> Value)> terms;
    private readonly Vector<double> factors = Vector<double>.Build.Dense(1);

    /// <param name="log">On the steps that the model is for.</param>
    /// <param name="isFitted">Picks the days to fit.</param>
    public RegressionFit(TrendLog log, Func<LocalDate, bool> isFitted)
    {
        var rows = log.Rows;
        this.log = log;
        Usable = [.. Enumerable.Range(0, rows.Count).Where(i => i >= Lags && log.Follows(rows[i], rows[i - Lags], Lags))];
        terms =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(hour => Term(Invariant($"the hour from {hour:00}:00"), i => rows[i].Start.Hour == hour ? 1 : 0)),
            Term("the outdoor temperature", i => rows[i].OutdoorC),
            .. Enumerable.Range(0, Lags + 1).Select(lag => Term("the zone's temperature", i => rows[i - lag].Celsius)),
        ];
        if (log.HasGains)
        {
            terms.Add(Term("the gains", i => rows[i].GainsKw));
        }

        if (log.Neighbours.Count > 0)
        {
            terms.Add(Term("the neighbours' temperature", i => rows[i].NeighboursC.Sum()));
        }
        var fitted = Usable.Where(i => isFitted(rows[i].Start.Date)).ToList();
        if (fitted.Count < 3 * terms.Count)
        {
            Refusal = Invariant($"its {terms.Count} factors need {3 * terms.Count} steps to fit on, and there are {fitted.Count}");
            return;
        }

        // Each diagonal entry of R is what is left of a term once those before it have explained what they can.
        var design = Matrix<double>.Build.Dense(fitted.Count, terms.Count, (i, j) => terms[j].Value(fitted[i]));
        var qr = design.QR();
        var own = qr.R.Diagonal();
        var hidden = Enumerable
            .Range(0, terms.Count)
            .Where(j => Math.Abs(own[j]) <= 1e-6 + (LeastOwnSpread * (design.Column(j) - design.Column(j).Average()).L2Norm()))
            .ToList();

        // Gains that keep the same hours on every day are already in the hourly terms.
        if (hidden is [var only] && terms[only].Name == "the gains")
        {
            terms.RemoveAt(only);
            (qr, hidden) = (design.RemoveColumn(only).QR(), []);
        }

        if (hidden.Count > 0)
        {
            Refusal =
                hidden[0] < 24
                    ? $"the log has nothing in {terms[hidden[0]].Name}"
                    : $"{terms[hidden[0]].Name} does not vary apart from the hour of the day and the other terms";
            return;
        }

        factors = qr.Solve(Vector<double>.Build.Dense(fitted.Count, i => rows[fitted[i]].CoolingKw));
        var model = Model();
        var scatter = Math.Sqrt(fitted.Sum(i => Math.Pow(CoolingKw(i) - rows[i].CoolingKw, 2)) / (fitted.Count - terms.Count));
        var error = scatter * qr.R.Inverse().Row(OwnTerm).L2Norm();
        Refusal = RefusalOf(model.PerOwnC, error);
    }

    /// <summary>Why the log cannot identify it; null where it can.</summary>
    public string? Refusal { get; }

    /// <summary>The rows that have three others right before them.</summary>
    public IReadOnlyList<int> Usable { get; }

    public double CoolingKw(int row) => terms.Select((term, j) => factors[j] * term.Value(row)).Sum();

    public ZoneRegression Model()
    {
        double Factor(string name) => terms.FindIndex(term => term.Name == name) is >= 0 and var j ? factors[j] : 0;
        var constant = factors.Take(24).Average();
        return new()
        {
            StepMinutes = log.StepMinutes,
            ConstantKw = constant,
            ByHourKw = [.. factors.Take(24).Select(kw => kw - constant)],
            PerOutdoorC = factors[OutdoorTerm],
            PerOwnC = [.. factors.Skip(OwnTerm).Take(Lags + 1)],
            PerGainKw = Factor("the gains"),
            PerNeighbourC = log.Neighbours.ToDictionary(name => name, _ => Factor("the neighbours' temperature")).AsReadOnly(),
        };
    }

    private static string? RefusalOf(IReadOnlyList<double> perOwnC, double standardError)
    {
        if (standardError > ZoneFit.WidestError * Math.Abs(perOwnC[0]))
        {
            return Invariant($"the factor of the zone's temperature comes out as {perOwnC[0]:G3} ± {standardError:G2}");
        }

        if (perOwnC[0] >= 0 || perOwnC.Sum() > 0)
        {
            return "the fit has a warmer zone need more cooling, so an optimiser would exploit it";
        }

        var isUnstable = FindRoots.Polynomial([.. perOwnC.Reverse()]).Any(root => root.Magnitude > 1);
        return isUnstable ? "the fit's temperature would swing ever wider with the cooling off" : null;
    }

    private static (string Name, Func<int, double> Value) Term(string name, Func<int, double> value) => (name, value);
}

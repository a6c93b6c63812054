using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What a study found. Parts that it does not produce are null.</summary>
internal sealed partial record StudyResult
{
    /// <summary>The command, such as <c>plan</c>.</summary>
    public required string Study { get; init; }

    /// <summary>The case as it was solved, so collapsed under <c>--single-node</c>.</summary>
    public required Site Site { get; init; }

    public Proof? Proof { get; init; }

    public Costs? Cost { get; init; }

    /// <summary>All equipment, existing or candidate, also at size 0.</summary>
    public IReadOnlyList<EquipmentSize> Sizes { get; init; } = [];

    /// <summary>What is bought besides new equipment.</summary>
    public IReadOnlyList<Outlay> Purchases { get; init; } = [];

    public FinanceReport? Finance { get; init; }

    public EnergyTotals? Energy { get; init; }

    public double? Co2Kg { get; init; }

    public Dispatch? Dispatch { get; init; }

    public AcReport? Ac { get; init; }

    public AuditReport? Audit { get; init; }

    public BaselineReport? Baseline { get; init; }

    public YearReport? Year { get; init; }

    /// <summary>What the plan hands to an outage: from its run through the whole year, where it has one.</summary>
    public PlannedState? State { get; init; }

    public SurvivalReport? Survival { get; init; }

    /// <summary>Empty but for a design that several scenarios share.</summary>
    public IReadOnlyList<FutureResult> Futures { get; init; } = [];

    public IReadOnlyList<GoalReport> Goals { get; init; } = [];

    /// <summary>What the reader of the result should know, beside the case's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double Seconds { get; init; }
}

/// <summary>How close to the optimum a plan provably is.</summary>
/// <param name="IsOptimal">The gap is within the one asked for.</param>
/// <param name="Bound">A proved lower bound on the total cost; null if there is none yet.</param>
/// <param name="Gap">(cost − bound)/|cost|.</param>
/// <param name="Method"><c>whole</c> or <c>decomposed</c>.</param>
/// <param name="Stop">Why the search ended.</param>
internal sealed record Proof(bool IsOptimal, double? Bound, double? Gap, string Method, StopReason Stop)
{
    /// <summary>The bound is for all stages or futures together, and says nothing of one.</summary>
    public Proof OfOnePart => this with { Bound = null, Gap = null };
}

internal enum StopReason
{
    GapReached,
    TimeLimit,
    Cancelled,

    /// <summary>The search has nothing left to try, and its bound cannot be raised further.</summary>
    Exhausted,
}

/// <summary>The parts of <c>cost.total</c>, named as in <c>result.json</c>.</summary>
internal enum CostCategory
{
    Capital,
    Om,
    Fuel,
    Energy,
    Demand,
    Fixed,
    Export,
    Co2,
    LostLoad,
    Commitment,
    Flexibility,
    Comfort,
    Interruption,

    /// <summary>The prices put on SO₂ and NOx.</summary>
    Pollution,
}

/// <summary>Amounts by category; export is negative.</summary>
internal sealed class Costs(IEnumerable<(CostCategory Category, double Amount)> items)
{
    private readonly Dictionary<CostCategory, double> amounts = items
        .GroupBy(item => item.Category)
        .ToDictionary(group => group.Key, group => group.Sum(item => item.Amount));

    public double Total => amounts.Values.Sum();

    public double this[CostCategory category] => amounts.GetValueOrDefault(category);
}

/// <summary>The size of one technology at one node, existing equipment included.</summary>
internal sealed record EquipmentSize(string Node, string Technology)
{
    public required double Kw { get; init; }

    /// <summary>Null except for storage.</summary>
    public double? Kwh { get; init; }

    /// <summary>Null except for equipment that comes in units.</summary>
    public double? Units { get; init; }

    public double NewKw { get; init; }

    public double? NewKwh { get; init; }

    /// <summary>What the new part costs to buy, before it is annualised.</summary>
    public double Investment { get; init; }

    /// <summary>The existing part wears out and is not bought again, so the size leaves it out.</summary>
    public bool IsRetired { get; init; }
}

/// <summary>Totals over the weighted steps. <paramref name="LossKwh"/> is that of lines and transformers.</summary>
internal sealed record EnergyTotals(
    double ImportKwh,
    double ExportKwh,
    double LossKwh,
    double PipeLossKwh,
    double FuelKwh,
    double UnservedKwh
);

/// <summary>Balances, limits and costs, recomputed without the optimiser.</summary>
/// <param name="Checks">How many comparisons were made.</param>
/// <param name="Findings">Those that failed, each naming the place, time and amounts.</param>
internal sealed record AuditReport(long Checks, IReadOnlyList<string> Findings)
{
    public bool Passed => Findings.Count == 0;
}

/// <summary>The site without the plan. <paramref name="Cost"/> is null where there is no baseline, and the description then gives the reason.</summary>
internal sealed record BaselineReport(
    string Description,
    Costs? Cost,
    double? Co2Kg,
    IReadOnlyList<EquipmentSize> Sizes,
    Accounts? Accounts = null
)
{
    public EnergyTotals? Energy { get; init; }

    public Supply? Supply { get; init; }
}

/// <summary>A design made on sampled days, run through every step of the horizon.</summary>
/// <param name="Cost">The yearly total, capital included.</param>
/// <param name="UnservedKwh">All load that is not served, priced or not.</param>
/// <param name="Co2Kg">The year's emissions.</param>
/// <param name="AddedDays">The dates that failed and were added to the sample.</param>
/// <param name="Ac">The exact power flow of that run.</param>
internal sealed record YearReport(double Cost, double UnservedKwh, double Co2Kg, IReadOnlyList<string> AddedDays, AcReport Ac);

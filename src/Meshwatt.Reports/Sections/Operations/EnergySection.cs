using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>What the site takes, gives, curtails, loses and emits, beside its baseline.</summary>
internal static class EnergySection
{
    private const string Title = "Energy and emissions";

    public static Section? Of(StudyResult result)
    {
        if (result.Energy is null)
        {
            return null;
        }

        Block?[] parts = [EnergyFlows.Sankey(result), Totals(result)];
        var blocks = parts.OfType<Block>().ToList();
        return blocks.Count == 0 ? null : new(Title, blocks);
    }

    public static Section? Brief(StudyResult result) =>
        result.Energy is not null && Totals(result) is { } table ? new(Title, [table]) : null;

    /// <summary>A year of each stage of an expansion.</summary>
    public static Section? ByStage(PlanResult result)
    {
        static EnergyRow Row(StageResult stage)
        {
            var (supply, before) = (stage.Run.Supply, stage.Run.Baseline.Supply);
            return new([StageYears.Years(stage)], supply.RenewableShare, supply.CurtailedKwh, Burnt(supply), Burnt(before));
        }

        return Across("Energy in a year of each stage", [new("Years")], [.. result.Stages.Select(Row)]);
    }

    /// <summary>A row for each of several years or plans, with the columns that any of them has something in.</summary>
    public static Section? Across(string title, IReadOnlyList<Column> headings, IReadOnlyList<EnergyRow> rows)
    {
        var fuels = rows.SelectMany(row => row.Fuels.Concat(row.BaselineFuels))
            .Where(fuel => Shows(fuel.Amount))
            .Select(fuel => (fuel.Name, fuel.Unit))
            .Distinct()
            .ToList();
        static string Cell(IEnumerable<(string Name, string Unit, double Amount)> burnt, (string, string) which) =>
            burnt.Where(fuel => (fuel.Name, fuel.Unit) == which).Select(fuel => Quantity(fuel.Amount, fuel.Unit)).FirstOrDefault("");
        var hasShare = rows.Any(row => row.RenewableShare >= 5e-4);
        var hasCurtailed = rows.Any(row => row.CurtailedKwh >= 0.5);
        if (!hasShare && !hasCurtailed && fuels.Count == 0)
        {
            return null;
        }

        string[] Cells(EnergyRow row)
        {
            var renewable = hasShare && row.RenewableShare is { } share ? Percent(share) : "";
            var curtailed = (hasShare || hasCurtailed) && row.CurtailedKwh is { } kwh ? Whole(kwh) : "";
            var burnt = fuels.SelectMany(fuel => new[] { Cell(row.Fuels, fuel), Cell(row.BaselineFuels, fuel) });
            return [.. row.Names, renewable, curtailed, .. burnt];
        }

        var fuelColumns = fuels.SelectMany(fuel =>
            new Column[] { new($"{fuel.Name}, {fuel.Unit}", true), new($"Baseline's {fuel.Name}", true) }
        );
        Column[] columns = [.. headings, new("Renewable", true), new("Curtailed, kWh", true), .. fuelColumns];
        var table = new Table(columns, [.. rows.Select(Cells)]);
        return new(title, [table.WithoutEmptyColumns()]);
    }

    /// <summary>The statement of a plan's summary; null where it has neither renewables nor fuel.</summary>
    public static Fact? Statement(PlanResult result)
    {
        var supply = result.Supply;
        var available = supply.Harvests.Where(harvest => harvest.IsElectric).Sum(harvest => harvest.AvailableKwh);
        static string Fuels(Supply of) =>
            List(
                of.Fuels.Where(fuel => Shows(fuel.Amount))
                    .Select(fuel => AmountOf(fuel.Name, fuel.Amount, fuel.Unit))
                    .DefaultIfEmpty("no fuel")
            );
        var before = result.Baseline.Supply;
        List<string> sentences = [];
        if (available >= 0.5 && supply.RenewableShare is { } share)
        {
            var curtailed =
                supply.CurtailedKwh < 0.5
                    ? "none is curtailed"
                    : $"{Whole(supply.CurtailedKwh)} kWh a year are curtailed, "
                        + $"{Percent(supply.CurtailedKwh / available)} of what they could give";
            sentences.Add($"Renewables give {Percent(share)} of the electricity used; {curtailed}.");
        }

        if (Burnt(supply).Concat(Burnt(before)).Any(fuel => Shows(fuel.Amount)))
        {
            var baseline = before is null ? "" : $"; the baseline burns {Fuels(before)}";
            sentences.Add($"In a year the site burns {Fuels(supply)}{baseline}.");
        }

        var when = result.Stages is [.., var last] ? $"From year {StageYears.Year(result, last.Stage.Year)}: " : "";
        return sentences.Count == 0 ? null : new("Energy", when + string.Join(' ', sentences));
    }

    /// <summary>A MWh or a GJ is too much to round away.</summary>
    public static string Quantity(double amount, string unit) => unit == "kWh" ? Whole(amount) : Amount(Math.Round(amount, 2));

    /// <summary>Such as <c>500 litres of diesel</c>. Symbols have no plural.</summary>
    public static string AmountOf(string fuel, double amount, string unit)
    {
        var figure = Quantity(amount, unit);
        var plural = unit is "litre" or "gallon" or "therm" && figure != "1" ? "s" : "";
        return $"{figure} {unit}{plural} of {fuel}";
    }

    private static bool Shows(double amount) => amount >= 0.005;

    private static List<(string Name, string Unit, double Amount)> Burnt(Supply? supply) =>
        [.. supply?.Fuels.Select(fuel => (fuel.Name, fuel.Unit, fuel.Amount)) ?? []];

    private static Table? Totals(StudyResult result)
    {
        var (run, baseline) = (result as IOperationResult, (result as PlanResult)?.Baseline);
        var plan = new Side(result.Energy!, run?.Supply, run?.Co2Kg);
        Side?[] sides = [plan, baseline?.Energy is { } energy ? new(energy, baseline.Supply, baseline.Co2Kg) : null];
        string[]? Row(string name, string unit, Func<Side, double?> of, bool isKept = false)
        {
            string Text(double value) =>
                unit switch
                {
                    "%" => Percent(value)[..^1],
                    "kg" => Whole(value),
                    _ => Quantity(value, unit),
                };
            var cells = Array.ConvertAll(sides, side => side is not null && of(side) is { } value ? Text(value) : "");
            return isKept || cells.Any(cell => cell is not ("" or "0")) ? [name, .. cells, unit] : null;
        }

        var supplies = sides.Select(side => side?.Supply).OfType<Supply>().ToList();
        var harvests = supplies.SelectMany(supply => supply.Harvests).Where(harvest => harvest.AvailableKwh >= 0.5).ToList();
        var fuels = supplies.SelectMany(supply => supply.Fuels).Where(fuel => Shows(fuel.Amount)).DistinctBy(fuel => fuel.Name).ToList();
        string[]? Curtailed(string technology) =>
            Row($"Curtailed: {technology}", "kWh", side => side.CurtailedKwh(technology), isKept: true);
        var hasRenewables = harvests.Exists(harvest => harvest.IsElectric);
        var asPlanned = result.Proof is null ? "" : ", as planned";
        string[]?[] rows =
        [
            Row("Imported", "kWh", side => side.Energy.ImportKwh),
            Row("Exported", "kWh", side => side.Energy.ExportKwh),
            hasRenewables ? Row("Renewable share of electricity", "%", side => side.Supply?.RenewableShare, isKept: true) : null,
            .. harvests.Select(harvest => harvest.Technology).Distinct().Select(Curtailed),
            .. fuels.Select(fuel => Row($"Burnt: {fuel.Name}", fuel.Unit, side => side.AmountBurnt(fuel.Name))),
            fuels is [{ Unit: "kWh" }] ? null : Row("Fuel burnt", "kWh", side => side.Energy.FuelKwh),
            Row($"Lost in cables and transformers{asPlanned}", "kWh", side => side.Energy.LossKwh),
            Row("Lost in pipes", "kWh", side => side.Energy.PipeLossKwh),
            Row("Load not served", "kWh", side => side.Energy.UnservedKwh),
            Row("CO₂", "kg", side => side.Co2Kg),
        ];
        Column[] columns =
        [
            new("Quantity"),
            new(result is PlanResult ? "In a year" : "In the horizon", true),
            new("Baseline", true),
            new("Unit"),
        ];
        var kept = rows.OfType<string[]>().ToList();
        return kept.Count == 0 ? null : new Table(columns, kept).WithoutEmptyColumns();
    }

    private sealed record Side(EnergyTotals Energy, Supply? Supply, double? Co2Kg)
    {
        public double? CurtailedKwh(string technology) =>
            Supply?.Harvests.Where(each => each.Technology == technology).Sum(each => each.CurtailedKwh);

        public double? AmountBurnt(string fuel) => Supply?.Fuels.Where(each => each.Name == fuel).Sum(each => each.Amount);
    }
}

/// <summary>The energy of one stage or one run of a batch, after the cells that name it.</summary>
internal sealed record EnergyRow(
    IEnumerable<string> Names,
    double? RenewableShare,
    double? CurtailedKwh,
    IEnumerable<(string Name, string Unit, double Amount)> Fuels,
    IEnumerable<(string Name, string Unit, double Amount)> BaselineFuels
);

using Meshwatt.Domain;

namespace Meshwatt.IO.Urdb;

/// <summary>Lays a URDB record under the keys that a case gives beside it, and names what of the record is not billed.</summary>
internal sealed class UrdbTariff
{
    /// <summary>Fields that the import reads.</summary>
    private static readonly HashSet<string> Billed =
    [
        .. """
            energyratestructure energyweekdayschedule energyweekendschedule fueladjustmentsmonthly demandratestructure
            demandweekdayschedule demandweekendschedule demandrateunit demandwindow flatdemandstructure flatdemandmonths flatdemandunit
            coincidentratestructure coincidentschedule coincidentrateunit lookbackpercent lookbackrange lookbackmonths
            demandratchetpercentage fixedchargefirstmeter fixedchargeunits fixedmonthlycharge mincharge minchargeunits minmonthlycharge
            annualmincharge dgrules usenetmetering
            """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
    ];

    /// <summary>Fields that say what a rate is and who may take it, and change no bill.</summary>
    private static readonly HashSet<string> Descriptive =
    [
        .. """
            label name utility eiaid uri country sector servicetype description source sourceparent sourcereference startdate enddate
            latest_update revisions approved is_default isdefault supersedes supercedes demandunits phasewiring voltagecategory
            voltageminimum voltagemaximum servicemin servicemax peakkwcapacitymin peakkwcapacitymax peakkwcapacityhistory peakkwhusagemin
            peakkwhusagemax peakkwhusagehistory demandmin demandmax demandhist energymin energymax energyhist energytoulabels
            demandtoulabels
            """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
    ];

    private readonly UrdbValue record;
    private readonly List<string> warnings = [];

    private UrdbTariff(UrdbValue record) => this.record = record;

    /// <param name="rate">The record.</param>
    /// <param name="written">The tariff of the case's own keys.</param>
    /// <param name="given">The names of those keys. Each replaces its whole part of the record, which is then not read.</param>
    /// <param name="timeline">The horizon, where it is known.</param>
    public static (Tariff Tariff, IReadOnlyList<string> Warnings) Read(
        UrdbRate rate,
        Tariff written,
        IReadOnlySet<string> given,
        Timeline? timeline
    )
    {
        var import = new UrdbTariff(rate.Record);
        var tariff = written with { Source = rate.Summary, ExportFrom = written.ExportFrom ?? PowerSource.Renewables };
        bool IsOpen(params string[] keys) => !keys.Any(given.Contains);
        var energy = IsOpen("energy") ? new UrdbEnergy(rate.Record, import.warnings.Add).Buying() : null;
        var hasTiersPerKw = (energy ?? written.Energy.Rules).Any(rule => rule is { IsTiered: true, IsPerKw: true });
        tariff = IsOpen("demand") ? tariff with { Demand = new UrdbDemand(rate.Record, import.warnings.Add).Rules(hasTiersPerKw) } : tariff;
        tariff = energy is not null ? import.Energy(tariff, energy, rate, timeline) : tariff;
        tariff = IsOpen("demand_window_minutes") ? import.Window(tariff, timeline) : tariff;
        tariff = IsOpen("fixed_per_month", "fixed_per_day") ? import.Fixed(tariff) : tariff;
        var least = import.Minimums();
        tariff = IsOpen("minimum_per_month", "minimum_per_day")
            ? tariff with
            {
                MinimumPerMonth = least.Month,
                MinimumPerDay = least.Day,
            }
            : tariff;
        tariff = IsOpen("minimum_per_year") ? tariff with { MinimumPerYear = least.Year } : tariff;
        tariff = IsOpen("export", "net_metering") ? import.Exports(tariff, IsOpen("sell_all"), timeline) : tariff;
        import.NameTheRest();
        return (tariff, [.. import.warnings.Distinct()]);
    }

    private Tariff Energy(Tariff tariff, IReadOnlyList<EnergyRule> rules, UrdbRate rate, Timeline? timeline)
    {
        if (rules.Count == 0 && tariff.Demand.Count == 0)
        {
            throw new BadInputException(
                $"the URDB record {Wording.Quote(rate.Title)} has no energy or demand rates, so it cannot price a load; "
                    + "choose another, or write energy beside urdb"
            );
        }

        if (rules.Count == 0)
        {
            warnings.Add("it has no energyratestructure, so energy is free; if it is billed apart, write energy beside urdb");
        }

        // A billing period that straddles two seasons fills one set of tiers, not one for each.
        var straddles = tariff.ReadDates.Count > 0 && rules.Count > 1;
        return rules.Count == 0
            ? tariff
            : tariff with
            {
                Energy = Prices.Of(
                    [.. rules.Select(rule => straddles && rule.IsTiered ? rule with { SharedTiers = true } : rule)],
                    timeline
                ),
            };
    }

    private Tariff Window(Tariff tariff, Timeline? timeline)
    {
        if (record["demandwindow"] is not { IsNothing: false, Number: var minutes })
        {
            return tariff;
        }

        if (
            minutes >= 1
            && double.IsInteger(minutes)
            && 60 % minutes == 0
            && !(minutes > timeline?.StepMinutes && minutes % timeline.StepMinutes != 0)
        )
        {
            return tariff with { DemandWindowMinutes = (int)minutes };
        }

        warnings.Add(
            Invariant(
                $"demandwindow is {minutes} minutes, which does not fit both the hour and the steps, so demand is billed on single steps"
            )
        );
        return tariff;
    }

    private Tariff Fixed(Tariff tariff)
    {
        var (month, day, year) = ByUnit("fixedchargefirstmeter", "fixedchargeunits");
        return tariff with
        {
            FixedPerMonth = month + day + year > 0 ? month + (year / 12) : Amount("fixedmonthlycharge"),
            FixedPerDay = day,
        };
    }

    private (double Month, double Day, double Year) Minimums()
    {
        var (month, day, year) = ByUnit("mincharge", "minchargeunits");
        return (month + day > 0 ? month : Amount("minmonthlycharge"), day, year > 0 ? year : Amount("annualmincharge"));
    }

    private (double Month, double Day, double Year) ByUnit(string field, string unitField) =>
        (Amount(field), record[unitField]) switch
        {
            (0, _) => default,
            (var amount, null) => (amount, 0, 0),
            var (amount, unit) => unit.Text.ToLowerInvariant().Split('/')[^1].Trim() switch
            {
                "month" => (amount, 0, 0),
                "day" => (0, amount, 0),
                "year" => (0, 0, amount),
                _ => throw unit.Bad($"is {Wording.Quote(unit.Text)}, and must be $/month, $/day or $/year"),
            },
        };

    private double Amount(string field)
    {
        var amount = record[field]?.Number ?? 0;
        if (amount < 0)
        {
            warnings.Add($"{field} is a credit, which is not modelled; it is billed at 0");
        }

        return Math.Max(amount, 0);
    }

    /// <summary>The record's dgrules decide between netting and selling. Without them, exports are sold if they have a price.</summary>
    private Tariff Exports(Tariff tariff, bool maySellAll, Timeline? timeline)
    {
        var energy = new UrdbEnergy(record, warnings.Add);
        var rule = record["dgrules"]?.Text.ToLowerInvariant() ?? (record["usenetmetering"] is { IsNothing: false } ? "net metering" : "");

        // sell_all or carry_forward beside the record ask for its sell rates.
        if (rule == "net metering" && tariff is { SellAll: false, CarryForward: null })
        {
            return tariff with
            {
                NetMetering = new() { SurplusRate = energy.SurplusRate(), IsAssumed = true },
            };
        }

        var selling = energy.Selling();
        var isSold = rule is "net billing instantaneous" or "net billing hourly" or "buy all sell all";
        if (isSold && selling.Count == 0)
        {
            warnings.Add($"dgrules is {Wording.Quote(rule)}, but there is no sell rate, so exports earn nothing; write export beside urdb");
        }
        else if (rule == "net billing hourly" && timeline?.StepMinutes < 60)
        {
            warnings.Add("dgrules nets each hour, which is not modelled; imports and exports are netted in each step");
        }
        else if (!isSold && rule is not ("" or "net metering"))
        {
            warnings.Add($"dgrules is {Wording.Quote(rule)}, which is not modelled; write export or net_metering beside urdb");
        }

        return selling.Count > 0 || isSold
            ? tariff with
            {
                Export = selling.Count > 0 ? Prices.Of(selling, timeline) : new(0, []),
                SellAll = maySellAll ? rule == "buy all sell all" : tariff.SellAll,
            }
            : tariff;
    }

    private void NameTheRest()
    {
        var rest = record
            .Fields.Where(entry =>
                !Billed.Contains(entry.Key)
                && !Descriptive.Contains(entry.Key)
                && !entry.Key.EndsWith("comments", StringComparison.Ordinal)
                && !entry.Value.IsNothing
            )
            .Select(entry =>
                entry.Key.EndsWith("attrs", StringComparison.Ordinal) || entry.Key.EndsWith("keyvals", StringComparison.Ordinal)
                    ? Attributes(entry.Value)
                    : Wording.List([entry.Value.Name])
            )
            .OfType<string>()
            .ToList();
        if (rest.Count > 0)
        {
            warnings.Add($"{Prose.List(rest)} may affect the bill, and {(rest.Count == 1 ? "is" : "are")} not modelled");
        }
    }

    /// <summary>Free-form pairs. Those that start with TOU only name the periods.</summary>
    private static string? Attributes(UrdbValue list)
    {
        var pairs = list.Json.ValueKind == System.Text.Json.JsonValueKind.Array ? list.Items : [list];
        string[] names =
        [
            .. pairs
                .SelectMany(pair =>
                    pair["key"] is { } key ? [key.Text] : pair.Fields.Select(entry => entry.Value.Name.Trim()).DefaultIfEmpty(pair.Text)
                )
                .Where(name => !name.StartsWith("TOU", StringComparison.OrdinalIgnoreCase)),
        ];
        return names.Length == 0
            ? null
            : $"{Wording.List([list.Name])} ({string.Join(", ", names.Take(5).Select(Wording.Quote))}{(names.Length > 5 ? ", …" : "")})";
    }
}

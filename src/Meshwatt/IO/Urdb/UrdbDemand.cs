using Meshwatt.Domain;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Urdb;

/// <summary>A record's demand charges: flat, by time of use, and coincident.</summary>
internal sealed class UrdbDemand(UrdbValue record, Action<string> warn)
{
    private const double DaysPerMonth = 365.25 / 12;

    /// <param name="hasTiersPerKw">Whether the energy charge counts the billed demand, so that a look-back matters in every month.</param>
    public IReadOnlyList<DemandRule> Rules(bool hasTiersPerKw)
    {
        var ratchet = Ratchet();
        var flat = Flat(ratchet).ToList();
        int[] free = [.. Enumerable.Range(1, 12).Where(month => !flat.Exists(rule => rule.Months?.Contains(month) ?? true))];
        DemandRule[] forTiers =
            ratchet is not null && hasTiersPerKw && free.Length > 0
                ?
                [
                    new()
                    {
                        Name = "for the energy tiers",
                        Months = UrdbRules.Some(free),
                        Ratchet = ratchet,
                        Rate = 0,
                    },
                ]
                : [];
        if (ratchet is not null && flat.Count == 0 && !hasTiersPerKw)
        {
            warn(
                "its look-back (lookbackpercent or demandratchetpercentage) is not billed, since it has no flat demand charge to apply to"
            );
        }

        var coincident = Timed("coincidentratestructure", "coincidentschedule", "coincidentschedule", "coincidentrateunit", "coincident")
            .ToList();
        if (coincident.Count > 0)
        {
            warn(
                "coincidentratestructure prices demand at the utility's own peak, whose time the record lacks; "
                    + "it is billed on the site's highest demand in the scheduled hours, which is the most it can be"
            );
        }

        var timed = Timed("demandratestructure", "demandweekdayschedule", "demandweekendschedule", "demandrateunit", "");
        return [.. flat, .. timed, .. coincident, .. forTiers];
    }

    private IEnumerable<DemandRule> Flat(Ratchet? ratchet) =>
        UrdbStructure.Of(record, "flatdemandstructure") is not { } structure
            ? []
            : from month in structure.Months("flatdemandmonths").Index()
            let tiers = Tiers(structure, month.Item, "flatdemandstructure", "flatdemandunit")
            where tiers.Any(tier => tier.Rate > 0)
            group (Number: month.Index + 1, Tiers: tiers) by string.Join(' ', tiers) into same
            select UrdbRules.Priced(
                new DemandRule
                {
                    Name = "any time",
                    Months = UrdbRules.Some([.. same.Select(month => month.Number)]),
                    Ratchet = ratchet,
                },
                same.First().Tiers
            );

    private IEnumerable<DemandRule> Timed(string field, string weekdays, string weekends, string unit, string kind) =>
        UrdbStructure.Of(record, field) is not { } structure
            ? []
            : from each in structure.Hours(weekdays, weekends)
            let tiers = Tiers(structure, each.Period, field, unit)
            where tiers.Any(tier => tier.Rate > 0)
            let simple = UrdbStructure.Simplify(each.Table)
            select UrdbRules.Priced(
                new DemandRule
                {
                    Name = $"{kind} period {each.Period + 1}".Trim(),
                    Months = UrdbRules.Some(simple.Months),
                    Table = simple.Table,
                },
                tiers
            );

    private Tier[] Tiers(UrdbStructure structure, int period, string field, string unitField)
    {
        var tiers = structure.Tiers(period);
        var given = record[unitField] ?? structure.Periods[period][0]["unit"];
        var (unit, isDaily) = UrdbRules.Daily(given?.Text ?? "kW");
        var kw = UrdbRules.KwOf(unit, field, warn)
            ?? throw given!.Bad($"is {Wording.Quote(given.Text)}, and only demand in kW, kVA or hp can be billed");
        if (isDaily)
        {
            warn(Invariant($"{field} is priced by the day, which is billed as {DaysPerMonth:0.##} days at the month's highest demand"));
        }

        if (tiers.Any(tier => tier.Rate < 0))
        {
            warn($"{field} has a credit in period {period + 1}, which is not modelled; it is billed at 0");
        }

        return
        [
            .. tiers.Select(tier => new Tier { UpTo = tier.UpTo * kw, Rate = Math.Max(tier.Rate, 0) / kw * (isDaily ? DaysPerMonth : 1) }),
        ];
    }

    /// <summary>Newer records have a look-back. Older ones give a percentage for each month whose peak is looked at.</summary>
    private Ratchet? Ratchet()
    {
        var older = record["demandratchetpercentage"] is { IsNothing: false } list ? list : null;
        if (record["lookbackpercent"] is { IsNothing: false } percent)
        {
            if (older is not null)
            {
                warn("demandratchetpercentage is not billed, since lookbackpercent takes its place");
            }

            var range = record["lookbackrange"]?.Number is >= 1 and var count ? (int?)Math.Min(count, 120) : null;
            var months = record["lookbackmonths"] is { IsNothing: false } flags ? Marked(flags) : null;
            if (range is null && months is null)
            {
                warn("lookbackpercent is not billed, since neither lookbackrange nor lookbackmonths says where it looks");
                return null;
            }

            return new()
            {
                Share = Share(percent),
                PreviousMonths = range,
                Months = months,
            };
        }

        if (older is null)
        {
            return null;
        }

        double[] shares = [.. UrdbStructure.Twelve(older).Where(month => !month.IsNothing).Select(Share).Distinct()];
        if (shares.Length > 1)
        {
            warn("demandratchetpercentage differs between months, which is not modelled; the highest is used for all of them");
        }

        return new() { Share = shares.Max(), Months = Marked(older) };
    }

    private static int[] Marked(UrdbValue list) =>
        [.. UrdbStructure.Twelve(list).Index().Where(month => !month.Item.IsNothing).Select(month => month.Index + 1)];

    /// <summary>Records write a half as 0.5 or as 50.</summary>
    private static double Share(UrdbValue value) =>
        value.Number switch
        {
            < 0 or > 100 => throw value.Bad("must be a share from 0 to 1, or a percentage up to 100"),
            > 1 and var percent => percent / 100,
            var share => share,
        };
}

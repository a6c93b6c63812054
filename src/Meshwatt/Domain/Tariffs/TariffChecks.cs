namespace Meshwatt.Domain;

/// <summary>The rules that join a tariff's keys to each other and to the horizon.</summary>
internal sealed class TariffChecks(Tariff tariff, Timeline timeline, IFindings findings)
{
    public void Run()
    {
        Rules("energy", tariff.Energy);
        Rules("export", tariff.Export);
        Exports();
        Window();
        ReadDates();
    }

    private void Rules(string key, Prices? prices)
    {
        if (prices is not { Rules: { Count: > 0 } rules })
        {
            return;
        }

        // Months outside 1 to 12 have their own message, and explain any gap.
        int[] chosen = [.. Enumerable.Range(0, timeline.Steps).Select(step => prices.RuleAt(timeline, step))];
        var gap = Array.IndexOf(chosen, -1);
        if (key == "energy" && gap >= 0 && rules.All(rule => rule.HasSoundMonths))
        {
            findings.Error(
                key,
                $"no energy rule covers {timeline[gap].DayOfWeek} {timeline.Label(gap)}; "
                    + "end the list with a rule for all other times, such as {rate: 0.1}"
            );
        }

        foreach (var i in Enumerable.Range(0, rules.Count).Except(chosen))
        {
            // A last rule for all other times is a safeguard, even where the others leave it nothing.
            var isSafeguard = i == rules.Count - 1 && rules[i] is { Months: null, Hours: null, Days: DayKinds.All, Except: null };
            if (!isSafeguard && Enumerable.Range(0, timeline.Steps).Any(step => rules[i].Applies(timeline, step)))
            {
                findings.Warning(
                    $"{key}.{i}",
                    "this rule never applies, since earlier ones take all its times; the first that matches wins, so move it up"
                );
            }
        }
    }

    private void Exports()
    {
        if (tariff is { Export: not null, NetMetering: not null })
        {
            findings.Error("net_metering", "net_metering credits exports at the energy rate, and export gives them another; remove one");
        }

        if (tariff is { SellAll: true, ExportFrom: PowerSource.Any })
        {
            findings.Error("export_from", "sell_all sells only PV and wind output, and export_from: any says otherwise; remove one");
        }

        if (tariff.Export is { HasTiers: true })
        {
            findings.Error("export", "export rules take a rate and no tiers; give each its price per kWh");
        }

        if (tariff.Export is null && (tariff.SellAll || tariff.CarryForward is not null))
        {
            var key = tariff.SellAll ? "sell_all" : "carry_forward";
            var instead = tariff.NetMetering is null ? "" : " in place of net_metering";
            findings.Error(key, $"{key} needs export, the price of an exported kWh; add that{instead}");
        }

        if (tariff is { NetMetering.Carry: Carried.Kwh, Energy.Rules.Count: 0 } && ChangesWithinPeriod(tariff.Energy.PerKwh))
        {
            findings.Error(
                "net_metering.carry",
                "carry: kwh keeps a bank for each energy rule, but energy is a series that changes within a month; "
                    + "write it as rules, or use carry: money"
            );
        }
    }

    private IReadOnlyList<BillingPeriod> Periods() => new BillingCalendar(tariff, Schedule.Horizon(timeline)).Periods;

    private bool ChangesWithinPeriod(Series price) =>
        !price.IsConstant && Periods().Any(period => period.Steps.Any(step => price[step] != price[period.Steps[0]]));

    private void Window()
    {
        var step = timeline.StepMinutes;
        if (tariff.DemandWindowMinutes is not { } window)
        {
            if (tariff.Demand.Count > 0 && step < 15)
            {
                findings.Warning(
                    "demand",
                    $"demand is billed on single steps of {step} minutes, but most utilities average over 15 or 30; "
                        + "give demand_window_minutes"
                );
            }
        }
        else if (60 % window != 0)
        {
            findings.Error(
                "demand_window_minutes",
                $"demand_window_minutes is {window}, but a window divides an hour; use 5, 10, 15, 20, 30 or 60"
            );
        }
        else if (window > step && window % step != 0)
        {
            findings.Error(
                "demand_window_minutes",
                $"a window of {window} minutes is not a whole number of steps of {step}; change demand_window_minutes or time.step_minutes"
            );
        }
    }

    private void ReadDates()
    {
        var dates = tariff.ReadDates;
        var (first, last) = (timeline.Days[0].Date, timeline.Days[^1].Date);
        var late = Enumerable.Range(1, Math.Max(0, dates.Count - 1)).FirstOrDefault(i => dates[i] <= dates[i - 1]);
        if (late > 0)
        {
            findings.Error(
                $"read_dates.{late}",
                Invariant($"{dates[late]:uuuu-MM-dd} does not come after {dates[late - 1]:uuuu-MM-dd}; list read_dates in order, each once")
            );
        }
        else if (dates.Count > 0 && (dates[^1] < first || dates[0] > last.PlusDays(1)))
        {
            findings.Error(
                "read_dates",
                Invariant($"no date of read_dates is in the horizon, {first:uuuu-MM-dd} to {last:uuuu-MM-dd}; change them or time.start")
            );
        }
        else if (dates.Count > 0 && Periods().FirstOrDefault(period => period.Days > 70) is { } longest)
        {
            findings.Warning(
                "read_dates",
                Invariant($"the billing period from {longest.First:uuuu-MM-dd} lasts {longest.Days:0} days ")
                    + "and pays monthly charges once; add any missing read_dates"
            );
        }
    }
}

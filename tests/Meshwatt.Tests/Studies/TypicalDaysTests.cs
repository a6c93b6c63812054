using CsCheck;
using Meshwatt.Domain;
using Meshwatt.Studies.Sampling;
using NodaTime;
using static Meshwatt.Tests.Auditing.WorkedPlan;

namespace Meshwatt.Tests.Studies;

public class TypicalDaysTests
{
    private static readonly Timeline Year = new(new LocalDateTime(2017, 1, 1, 0, 0), 8760, 60, holidays: [new(2017, 7, 4)]);
    private static readonly string[] Zones = ["UTC", "America/Chicago", "America/Sao_Paulo", "Australia/Lord_Howe"];

    [Fact]
    public void Every_step_counts_once_so_every_series_keeps_its_total()
    {
        Gen.Select(Gen.Int[0, 9000], Gen.Int[1, 9000], Gen.Int[1, 4].Select(parts => 60 / parts), Gen.Int[0, Zones.Length - 1], Gen.Int)
            .Sample(
                (startHour, steps, minutes, zone, seed) =>
                {
                    var timeline = new Timeline(
                        new LocalDateTime(2016, 1, 1, 0, 0).PlusHours(startHour),
                        steps,
                        minutes,
                        DateTimeZoneProviders.Tzdb[Zones[zone]]
                    );
                    var random = new Random(seed);
                    Series[] series = [.. Enumerable.Range(0, 3).Select(_ => Series.Of(steps, _ => random.NextDouble()))];
                    var available = Series.Of(steps, _ => random.Next(200) == 0 ? 0 : 1);
                    var site = Site(timeline, ("electricity", series[0]), ("heat", series[1])) with
                    {
                        Grid = [new() { Available = available }],
                    };

                    var schedule = TypicalDays.Pick(
                        site,
                        timeline.Days.Where(_ => random.Next(30) == 0).Select(day => day.Date).ToHashSet()
                    );

                    Assert.Equal(
                        Enumerable.Range(0, steps),
                        schedule.Stretches.SelectMany(day => day.Members.SelectMany(first => Enumerable.Range(first, day.Count))).Order()
                    );
                    Assert.Equal(schedule.Steps.Order(), schedule.Steps);
                    Assert.Equal(schedule.Values(available), schedule.OwnValues(available));
                    Assert.All(series, each =>
                        Assert.Equal(
                            Enumerable.Range(0, steps).Sum(step => each[step]),
                            schedule.Values(each).Zip(schedule.Weights, (value, weight) => value * weight).Sum() / timeline.TimesPerYear,
                            1e-7
                        )
                    );
                },
                seed: "0000000000b1",
                iter: 60
            );
    }

    [Fact]
    public void A_month_has_a_peak_day_a_weekday_and_a_weekend_day()
    {
        var schedule = Pick(Site(Year, ("electricity", Series.Of(8760, step => Year[step].Day == 20 ? 2 : 1))));

        // July 2017 has 21 weekdays, of which the 4th is a holiday and the 20th its peak.
        Assert.Equal(36, schedule.Stretches.Count);
        Assert.Equal(
            [(14, 19), (15, 11), (20, 1)],
            schedule.Stretches.Where(day => Year[day.First].Month == 7).Select(day => (Year[day.First].Day, day.Weight))
        );
        Assert.Equal(1, schedule.MonthWeight);
    }

    [Theory]
    [InlineData("electricity")]
    [InlineData("heat")]
    public void The_joint_peak_is_kept_though_each_building_peaks_on_another_day(string carrier)
    {
        var (a, b) = (Spikes((10, 100), (12, 80)), Spikes((11, 100), (12, 80)));

        var schedule = Pick(Site(Year, (carrier, a), (carrier, b)));

        Assert.Equal(160, schedule.Values(a).Zip(schedule.Values(b), (x, y) => x + y).Max());
    }

    [Fact]
    public void Cooling_counts_toward_a_months_electric_peak()
    {
        var schedule = Pick(
            Site(Year, ("electricity", Spikes((10, 100), (11, 90), (200, 500))), ("cooling", Spikes((11, 80), (201, 900))))
        );

        Assert.Contains(11, RealDays(schedule));
        Assert.DoesNotContain(10, RealDays(schedule));
    }

    [Fact]
    public void The_largest_thermal_peaks_of_single_nodes_stand_alone()
    {
        var schedule = Pick(Site(Year, [.. Enumerable.Range(1, 60).Select(node => ("heat", Spikes((5 * node, node))))]));

        Assert.Superset(Enumerable.Range(37, 24).Select(node => 5 * node).ToHashSet(), RealDays(schedule));
        Assert.InRange(schedule.Stretches.Count, 36 + 24, 36 + 25);
    }

    [Fact]
    public void Days_that_are_asked_for_or_change_the_clock_stand_alone()
    {
        var chicago = new Timeline(new LocalDateTime(2017, 1, 1, 0, 0), 8760, 60, DateTimeZoneProviders.Tzdb["America/Chicago"]);

        var schedule = TypicalDays.Pick(Site(chicago, ("electricity", 1)), new HashSet<LocalDate> { new(2017, 6, 7) });

        Assert.Equal(
            [(new(2017, 3, 12), 23), (new(2017, 6, 7), 24), (new LocalDate(2017, 11, 5), 25)],
            schedule
                .Stretches.Where(day => day.Members.Count == 1 && chicago[day.First].Day > 1)
                .Select(day => (chicago[day.First].Date, day.Count))
        );
    }

    [Fact]
    public void A_saturday_rate_keeps_saturdays_apart()
    {
        var site = Site(Year, ("electricity", 1)) with
        {
            Grid = [new() { Tariff = "t" }],
            Tariffs = Map(
                (
                    "t",
                    new Tariff
                    {
                        Demand =
                        [
                            new()
                            {
                                Rate = 1,
                                Days = DayKinds.Sat,
                                Hours = [new(9, 12)],
                                Months = [3],
                            },
                        ],
                    }
                )
            ),
        };

        var schedule = Pick(site);

        Assert.Equal(37, schedule.Stretches.Count);
        Assert.Contains(schedule.Stretches, day =>
            day.Members.Select(first => Year[first].Date)
                .SequenceEqual([new(2017, 3, 4), new(2017, 3, 11), new(2017, 3, 18), new(2017, 3, 25)])
        );
    }

    [Fact]
    public void A_few_outages_stand_alone_and_daily_ones_are_grouped()
    {
        Schedule Outages(Func<int, bool> onDay) =>
            Pick(
                Site(Year, ("electricity", 1)) with
                {
                    Grid = [new() { Available = Series.Of(8760, step => step % 24 == 18 && onDay(step / 24) ? 0 : 1) }],
                }
            );

        Assert.Superset(new HashSet<int> { 9, 10 }, RealDays(Outages(day => day is 9 or 10)));
        Assert.Equal(36, Outages(_ => true).Stretches.Count);
    }

    private static Schedule Pick(Site site) => TypicalDays.Pick(site, new HashSet<LocalDate>());

    private static HashSet<int> RealDays(Schedule schedule) =>
        [.. schedule.Stretches.Where(day => day.Members.Count == 1).Select(day => day.First / 24)];

    /// <summary>Zero but for noon of the given days of the year, counted from 0.</summary>
    private static Series Spikes(params (int Day, double Kw)[] spikes) =>
        Series.Of(8760, step => spikes.Where(spike => step == (24 * spike.Day) + 12).Sum(spike => spike.Kw));

    private static Site Site(Timeline timeline, params (string Carrier, Series Kw)[] nodes) =>
        new()
        {
            Timeline = timeline,
            Nodes = nodes.Index().ToDictionary(node => $"n{node.Index}", node => new Node { Loads = Map(node.Item) }),
        };
}

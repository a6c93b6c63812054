using System.Globalization;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Profiles;
using NodaTime;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>Clock changes, other years, gaps and changes of step.</summary>
public sealed class AlignmentTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_profile_from_another_year_keeps_its_weekdays(bool isStamped)
    {
        static double Heat(DateTime time) => time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0 : 50;
        folder.Write("power.csv", Rows(new(2024, 1, 1), 8784, 60, _ => 10));
        folder.Write(
            "heat.csv",
            isStamped
                ? Rows(new(2017, 1, 1), 8760, 60, Heat)
                : string.Join('\n', Enumerable.Range(0, 8760).Select(hour => Heat(new DateTime(2017, 1, 1).AddHours(hour))))
        );
        Site Read(string keys) =>
            CaseReader.Parse(
                $"format: 1\nnodes: {{a: {{loads: {{electricity: power.csv, heat: {{file: heat.csv, {keys}}}}}}}}}",
                "case.yaml",
                folder.Path,
                []
            );

        var site = Read(isStamped ? "" : "year: 2017");

        Assert.Equal(
            Enumerable.Range(0, 8784).Select(hour => Heat(new DateTime(2024, 1, 1).AddHours(hour))),
            Values(site, site.Nodes["a"].Loads[Carrier.Heat])
        );
        Assert.Contains("same weekday", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal(!isStamped, Read("").Warnings.Any(warning => warning.Message.Contains("year: 2017", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_yield_from_another_year_keeps_its_dates_and_the_suns_hours()
    {
        folder.Write("pv.csv", Rows(new(2019, 1, 1), 8760, 60, time => time.Hour == 20 ? time.DayOfYear / 1000.0 : 0, "yyyy-MM-ddTHH:mmZ"));
        var site = CaseReader.Parse(
            "format: 1\ntime: {start: 2023-01-01, zone: America/Los_Angeles}\ntechnologies: {pv: {type: pv, yield: pv.csv}}\nnodes: {a: {existing: {pv: 1}}}",
            "case.yaml",
            folder.Path,
            []
        );
        var yield = ((Meshwatt.Technologies.Renewable)site.Technologies["pv"]).Yield;

        Assert.All(Enumerable.Range(0, 365), day => Assert.Equal((day + 1) / 1000.0, yield[(24 * day) + 12]));
    }

    [Theory]
    [InlineData("2023-11-05", "Interval End", "1:00 1:00 2:00 3:00")]
    [InlineData("2023-11-05", "Interval End", "1:00 2:00 2:00 3:00")]
    [InlineData("2023-03-12", "Interval End", "1:00 3:00 4:00 5:00")]
    [InlineData("2023-03-12", "Interval End", "1:00 2:00 4:00 5:00")]
    [InlineData("2023-03-12", "Hour Ending", "1 2 4 5")]
    [InlineData("2023-11-05", "Hour Ending", "1 2 2* 3")]
    public void Ends_are_followed_through_a_clock_change_in_either_convention(string date, string heading, string times)
    {
        var site = folder.WithLoad(
            $"Date,{heading},kW\n" + string.Join('\n', times.Split(' ').Select((time, i) => $"{date},{time},{i}")),
            "hours: 4, zone: America/Chicago"
        );

        Assert.Equal([0, 1, 2, 3], Load(site));
        Assert.Equal(0, site.Timeline[0].Hour);
        Assert.Empty(site.Warnings);
    }

    [Fact]
    public void A_missing_value_does_not_hide_the_hour_that_comes_twice() =>
        Assert.Equal(
            [5, 5, 6, 7],
            Load(
                folder.WithLoad(
                    "2023-11-05 00:00,\n2023-11-05 01:00,5\n2023-11-05 01:00,6\n2023-11-05 02:00,7",
                    "hours: 4, zone: America/Chicago"
                )
            )
        );

    [Fact]
    public void Zeros_that_pad_the_skipped_hour_are_no_readings() =>
        Assert.Equal(
            [5, 6, 7],
            Load(
                folder.WithLoad(
                    "2023-03-12 00:00,5\n2023-03-12 01:00,6\n2023-03-12 02:00,0\n2023-03-12 03:00,7",
                    "hours: 3, zone: America/Chicago"
                )
            )
        );

    [Theory]
    [InlineData("time,kW\n1615680000,1\n1615683600,2", "")]
    [InlineData("time (UTC),kW\n2021-03-14 00:00,1\n2021-03-14 01:00,2", "")]
    [InlineData("time,kW\n2021-03-13 19:00 EST,1\n2021-03-13 20:00 EST,2", "")]
    [InlineData("time,kW\n2021-03-14 01:00,1\n2021-03-14 02:00,2", "zone: Europe/Paris")]
    public void Another_clock_is_moved_to_the_sites(string csv, string keys) =>
        Assert.Equal(
            new LocalDateTime(2021, 3, 13, 16, 0),
            folder.WithLoad(csv, "hours: 2, zone: America/Los_Angeles", $"{{file: x.csv, {keys}}}").Timeline[0]
        );

    [Fact]
    public void Any_rows_in_any_zone_keep_their_energy_through_both_clock_changes() =>
        Seeded.Sample(
            Gen.Select(Gen.OneOf("America/Chicago", "Europe/Rome", "Australia/Sydney"), Gen.OneOf(30, 60), Gen.Bool, Gen.Bool, Gen.Bool),
            16,
            sample =>
            {
                var (id, minutes, isEnds, isNewestFirst, hasZone) = sample;
                var zone = DateTimeZoneProviders.Tzdb[id];
                var start = zone.AtStartOfDay(new(2023, 3, 1)).ToInstant();
                var count = 260 * 1440 / minutes;
                var rows = Enumerable
                    .Range(0, count)
                    .Select(row =>
                        FormattableString.Invariant(
                            $"{(start + Duration.FromMinutes((row + (isEnds ? 1 : 0)) * minutes)).InZone(zone).LocalDateTime:dd/MM/uuuu HH:mm},{row % 11}"
                        )
                    );
                var load = Load(
                    folder.WithLoad(
                        "time,kWh\n" + string.Join('\n', isNewestFirst ? rows.Reverse() : rows),
                        $"hours: {260 * 24}, step_minutes: {minutes}" + (hasZone ? $", zone: {id}" : "")
                    )
                );

                Assert.Equal(Enumerable.Range(0, count).Sum(row => row % 11), load.Sum() * minutes / 60, 1e-6);
                Assert.True(!hasZone || load.Select((kw, row) => kw * minutes / 60 == row % 11).All(isSame => isSame));
            }
        );

    [Theory]
    [InlineData("2020-01-01 00:00,1\n2020-01-01 01:00,2\n2020-01-01 04:00,5", "1 gap of 2 hours, at line 3")]
    [InlineData("2020-01-01 00:00,1\n2020-01-01 01:00,2\n2020-01-01 02:00,#N/A\n2020-01-01 03:00,4\n2020-01-01 04:00,5", "1 gap of 1 hour")]
    [InlineData("load\n1\nn/a\n3\nNaN\n5", "2 gaps of 2 hours in all")]
    [InlineData("2020-01-01 00:00,1\n2020-01-01 03:00,4\n2020-01-01 01:00,2\n2020-01-01 02:00,3\n2020-01-01 04:00,5", "were sorted")]
    [InlineData("site,load\na,1\na,2\na,3\na,4\na,5\nTotal,15", "totals on line 7")]
    public void What_is_mended_is_reported(string csv, string words)
    {
        var site = folder.WithLoad(csv, "hours: 5");

        Assert.Equal([1, 2, 3, 4, 5], Load(site));
        Assert.Contains(words, Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_gap_is_copied_from_another_week_only_when_asked()
    {
        static double Week(DateTime time) => (24 * (int)time.DayOfWeek) + time.Hour;
        var csv = string.Join('\n', Rows(new(2021, 2, 1), 504, 60, Week).Split('\n').Where((_, row) => row is < 200 or >= 250));

        Assert.Contains(
            "max_gap_hours: 50",
            Assert.Throws<CaseException>(() => folder.WithLoad(csv, "hours: 504")).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(200, Load(folder.WithLoad(csv, "hours: 200")).Length);
        Assert.Equal(
            Enumerable.Range(0, 504).Select(hour => Week(new DateTime(2021, 2, 1).AddHours(hour))),
            Load(folder.WithLoad(csv, "hours: 504", "{file: x.csv, max_gap_hours: 50}"))
        );
    }

    [Theory]
    [InlineData("first", 1)]
    [InlineData("last", 3)]
    [InlineData("sum", 4)]
    [InlineData("mean", 2)]
    public void Duplicates_are_joined_as_asked(string rule, double kw) =>
        Assert.Equal(
            [kw, 9],
            Load(
                folder.WithLoad(
                    "2020-01-01 00:00,1\n2020-01-01 01:00,9\n2020-01-01 00:00,3",
                    "hours: 2",
                    $"{{file: x.csv, duplicates: {rule}}}"
                )
            )
        );

    [Theory]
    [InlineData(1, 9999, "9999 kW at line 242")]
    [InlineData(48, 0, "reads 0 for 2 days from 2021-02-11 00:00")]
    public void Readings_that_look_like_faults_are_reported(int hours, double kw, string words)
    {
        var csv =
            "time,Usage (kWh)\n"
            + Rows(new(2021, 2, 1), 600, 60, time =>
                (time - new DateTime(2021, 2, 11)).TotalHours is >= 0 and var into && into < hours ? kw : 10
            );

        Assert.Contains(words, Assert.Single(folder.WithLoad(csv, "hours: 600").Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_meter_that_changes_its_step_keeps_its_power()
    {
        var site = folder.WithLoad(
            $"time,kWh\n{Rows(new(2021, 2, 1), 24, 60, _ => 8)}\n{Rows(new(2021, 2, 2), 96, 15, _ => 2)}",
            "hours: 48"
        );

        Assert.All(Load(site), kw => Assert.Equal(8, kw));
        Assert.Contains("step changes", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("month,kWh\n2021-01,744\n2021-02,1344")]
    [InlineData("Start Date,End Date,kWh\n1/1/2021,1/31/2021,744\n2/1/2021,2/28/2021,1344", "date_order: month-first")]
    [InlineData("read on,kWh\n2021-02-01,744\n2021-03-01,1344", "stamps: end")]
    public void Monthly_totals_are_spread_over_their_own_days(string csv, string keys = "")
    {
        var load = Load(folder.WithLoad(csv, "hours: 1416", $"{{file: x.csv, {keys}}}"));

        Assert.Equal([1, 1, 2, 2], [load[0], load[743], load[744], load[^1]]);
    }

    [Fact]
    public void A_case_can_be_read_again_at_its_meters_step()
    {
        var site = folder.WithLoad(Rows(new(2021, 2, 1), 8, 15, time => time.Minute), "hours: 2", "{sum: [x.csv, [100, 200]]}");

        Assert.Equal(15, site.MeterStep!.Minutes);
        Assert.Equal([100, 115, 130, 145, 200, 215, 230, 245], Load(site.MeterStep.Site));
    }

    private static string Rows(DateTime start, int count, int minutes, Func<DateTime, double> value, string format = "yyyy-MM-dd HH:mm") =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, count)
                .Select(row => start.AddMinutes(row * minutes))
                .Select(time =>
                    time.ToString(format, CultureInfo.InvariantCulture) + "," + value(time).ToString(CultureInfo.InvariantCulture)
                )
        );
}

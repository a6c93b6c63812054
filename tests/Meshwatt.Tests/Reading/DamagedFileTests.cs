using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class DamagedFileTests
{
    private static readonly string[] Samples =
    [
        "Name,A\nAccount,1\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS\nuse,2023-11-05,00:00,00:59,1,kWh\nuse,2023-11-05,01:00,01:59,2,kWh\nuse,2023-11-05,01:00,01:59,3,kWh\nuse,2023-11-05,02:00,02:59,4,kWh",
        "time;kind;kWh\n13.01.2021 00:00;Import;2,5\n13.01.2021 00:00;Export;1\n13.01.2021 01:00;Import;2\n13.01.2021 01:00;Export;0\nTotal;;5,5",
        "Date/Time,Electricity:Facility [J](Hourly)\n 01/01  01:00:00,1e6\n 01/01  02:00:00,2e6\n 01/01  03:00:00,3e6",
        "Year,Month,Day,Hour,kW\n2021,1,13,0,4\n2021,1,13,1,8\n2021,1,13,2,12",
        "Date,Hour Ending,MW\n3/12/2023,1,4\n3/12/2023,2,8\n3/12/2023,4,12\n3/13/2023,1,5",
        "t,kW\n2021-01-13T00:00:00-07:00 to 2021-01-13T01:00:00-07:00,1\n2021-01-13T01:00:00-07:00 to 2021-01-13T02:00:00-07:00,2",
        "time,kW\n44209,4\n44209.0417,8\n44209.0833,12",
        "load\n1,5\n2",
        "<feed><LocalTimeParameters><dstEndRule>B40E2000</dstEndRule><dstOffset>3600</dstOffset><dstStartRule>360E2000</dstStartRule><tzOffset>-28800</tzOffset></LocalTimeParameters>"
            + "<ReadingType><uom>72</uom></ReadingType><IntervalReading><timePeriod><duration>7200</duration><start>1610496000</start></timePeriod><value>5</value></IntervalReading></feed>",
    ];

    private static readonly string[] Slips = ["", "", "\n", ",", ";", "\"", "0", "9", "99999", "-", ":", "/", " ", "n/a", "24:00", "e9"];
    private static readonly string[] Keys =
    [
        "",
        "",
        "stamps: end",
        "cumulative: true",
        "duplicates: sum",
        "max_gap_hours: 48",
        "column: net",
        "zone: UTC",
        "year: 2020",
    ];

    [Fact]
    public void A_damaged_file_is_read_to_finite_values_or_refused_with_a_message()
    {
        using var folder = new CaseFolder();
        var edits = Gen.Select(Gen.Int[0, 9999], Gen.OneOf(0, 1, 1, 2, 12, 40), Gen.OneOf(Slips), (at, cut, slip) =>
            (At: at, Cut: cut, Slip: slip)
        ).Array[1, 3];
        Seeded.Sample(Gen.Select(Gen.OneOf(Samples), edits, Gen.OneOf(Keys), Gen.OneOf("", ", zone: America/Chicago")), 400, sample =>
        {
            var (text, changes, keys, zone) = sample;
            foreach (var (place, cut, slip) in changes)
            {
                var at = place % (text.Length + 1);
                text = text[..at] + slip + text[Math.Min(text.Length, at + cut)..];
            }

            Action[] uses =
            [
                () =>
                    Assert.All(Load(folder.WithLoad(text, "hours: 2" + zone, $"{{file: x.csv, {keys}}}")), kw =>
                        Assert.True(double.IsFinite(kw))
                    ),
                () =>
                    InputFile.Describe(
                        Path.Combine(folder.Path, "x.csv"),
                        keys.Length > 0 ? [keys.Replace(": ", "=", StringComparison.Ordinal)] : []
                    ),
            ];
            Assert.All(uses.Select(Record.Exception), error =>
                Assert.True(error is null or CaseException, $"{keys}{zone}\n{text}\n{error}")
            );
        });
    }
}

using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Technologies;
using Meshwatt.Tests.Reading;
using static System.FormattableString;

namespace Meshwatt.Tests.Climate;

/// <summary>Weather for tests: the public files, and made-up ones whose every row can be told apart.</summary>
internal static class Skies
{
    public const string Chicago = "USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw";
    public const string LosAngeles = "USA_CA_Los.Angeles.Intl.AP.722950_TMY3.epw";
    public const string Santiago = "CHL_Santiago.855740_TMYx.epw";
    public const string Greensboro = "tmy3_723170TYA.CSV";
    public const string Denver = "nsrdb_39.7_-105.1_psm3-tmy_60_tmy.csv";
    public const string Piedmont = "pvgis_tmy_45.000_8.000_2005_2023.csv";
    public const string Golden = "pvwatts_8760_rackmount.csv";

    public const string Coast = "{latitude: 34, winter_c: 13, summer_c: 21, sun_kwh_per_m2: 1825}";

    public static string Shared(string file) => Places.Shared($"data/weather/{file}");

    public static string Case(string weather, string technology = "{type: pv}", string time = "") =>
        $"format: 1\ntime: {{{time}}}\nweather: {(weather[0] == '{' ? weather : $"'{weather}'")}\ngrid: {{tariff: free}}\n"
        + $"technologies:\n  x: {technology}\nnodes: {{a: {{existing: {{x: 1}}}}}}\ntariffs: {{free: {{energy: 0, export: 0}}}}";

    public static Site Read(string weather, string technology = "{type: pv}", string time = "") =>
        CaseReader.Parse(Case(weather, technology, time), "case.yaml", "", []);

    public static double[] Yield(this Site site) => CaseFolder.Values(site, ((Renewable)site.Technologies["x"]).Yield);

    public static double OutdoorAt(this Site site, string clock) =>
        site.Weather!.OutdoorC[Enumerable.Range(0, site.Timeline.Steps).First(step => site.Timeline.Label(step) == clock)];

    /// <summary>The hour of the clock at which a series has its centre of mass in a month.</summary>
    public static double Centre(this Site site, double[] values, int month)
    {
        int[] steps = [.. Enumerable.Range(0, values.Length).Where(step => site.Timeline[step].Month == month)];
        return steps.Sum(step => values[step] * (site.Timeline[step].Hour + 0.5)) / steps.Sum(step => values[step]);
    }

    /// <summary>The temperature that names an hour: the day of the month, with the hour at which it starts as hundredths.</summary>
    public static double Mark(DateTime start) => start.Day + (start.Hour / 100.0);

    /// <summary>An EPW file for 120° W in UTC-8, with daylight from 07:00 to 17:00 and a wind of 5 m/s.</summary>
    public static string Epw(
        DateTime from,
        int days,
        Func<DateTime, double>? air = null,
        string header = "LOCATION,Test,CA,USA,Made up,1,35,-120,-8,0"
    ) =>
        $"{header}\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n"
        + string.Concat(
            Hours(from, days)
                .Select(start =>
                    Invariant(
                        $"{start.Year},{start.Month},{start.Day},{start.Hour + 1},60,?,{(air ?? Mark)(start):0.00},0,50,101325,0,0,300,{Sun(start)},0,{Sun(start)},0,0,0,0,180,5\n"
                    )
                )
        );

    public static IEnumerable<DateTime> Hours(DateTime from, int days) =>
        Enumerable.Range(0, days * 24).Select(hour => from.AddHours(hour));

    public static int Sun(DateTime start) => start.Hour is >= 7 and < 17 ? 500 : 0;
}

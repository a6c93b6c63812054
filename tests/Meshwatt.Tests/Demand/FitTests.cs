using System.Text;
using MathNet.Numerics.Distributions;
using Meshwatt.Tests.Cli;
using static System.FormattableString;

namespace Meshwatt.Tests.Demand;

public sealed class FitTests : IDisposable
{
    private const double KwPerC = 2.5,
        KwhPerC = 40,
        Wall = 1.5;
    private const string Plain = "time,zone_temp_c,outdoor_temp_c,cooling_kw,core_temp_c";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(60, 0.1, 1)]
    [InlineData(60, 0.2, 2)]
    [InlineData(15, 0.3, 3)]
    public void The_parameters_of_a_zone_with_noisy_sensors_are_found_within_five_per_cent(int minutes, double noise, int seed)
    {
        var fit = Fit(Log(Plain, Simulate(56, minutes, noise, seed)), "--neighbour", "core").Json["physical"]!;
        Assert.Equal(KwPerC, (double)fit["kw_per_c"]!, 0.05 * KwPerC);
        Assert.Equal(KwhPerC, (double)fit["kwh_per_c"]!, 0.05 * KwhPerC);
        Assert.Equal(Wall, (double)fit["neighbours"]!["core"]!, 0.05 * Wall);
        Assert.InRange((double)fit["error_c"]!, 0.8 * noise, 1.5 * noise);
    }

    [Fact]
    public void Without_noise_the_regression_is_the_heat_balance()
    {
        var fit = Fit(Log(Plain, Simulate(21, 60, 0, 1)), "--neighbour", "core").Json["regression"]!;
        Assert.Equal([-(KwPerC + KwhPerC + Wall), KwhPerC, 0, 0], fit["per_own_c"]!.AsArray().Select(factor => (double)factor!), (a, b) =>
            Math.Abs(a - b) < 0.01
        );
        Assert.Equal(KwPerC, (double)fit["per_outdoor_c"]!, 0.001);
        Assert.InRange((double)fit["error_kw"]!, 0, 0.01);
    }

    [Fact]
    public void Both_models_can_be_pasted_into_a_case_and_cost_the_same()
    {
        var fit = Fit(Log(Plain, Simulate(21, 60, 0, 1)), "--zone", "z", "--neighbour", "core").Json;
        double Cost(string model) =>
            Runs.Horizon(
                "time: {hours: 24}\n"
                    + Runs.DearAfternoon
                    + Runs.Plant
                    + "nodes:\n  a:\n    existing: {chiller: 500, boiler: 500}\n    "
                    + ((string)fit[model]!["yaml"]!).Replace("\n", "\n    ", StringComparison.Ordinal)
                    + "    outdoor_c: 30\n        min_c: 21\n        max_c: 25\n      core: {regression: {per_own_c: [-1], constant_kw: 23}, min_c: 23, max_c: 23}"
            ).Cost.Total;
        Assert.Equal(Cost("physical"), Cost("regression"), 0.01);
    }

    [Fact]
    public void EnergyPlus_output_is_read_by_the_zones_name()
    {
        var text = new StringBuilder(
            "Date/Time,Environment:Site Outdoor Air Drybulb Temperature [C](Hourly),CORE:Zone Mean Air Temperature [C](Hourly),EAST:Zone Mean Air Temperature [C](Hourly),"
                + "CORE:Zone Air System Sensible Cooling Energy [J](Hourly),EAST:Zone Air System Sensible Cooling Energy [J](Hourly),EAST:Zone Total Internal Total Heating Rate [W](Hourly)\n"
        );
        foreach (var row in Simulate(21, 60, 0, 1))
        {
            text.Append(
                Invariant(
                    $" {row.Start:MM/dd}  {row.Start.Hour + 1:00}:00:00,{row.OutdoorC},{row.CoreC},{row.Celsius},0,{3.6e6 * row.CoolingKw},{1000 * Gains(row.Start)}\n"
                )
            );
        }

        var fit = Fit(text.ToString(), "--zone", "east", "--neighbour", "core").Json["physical"]!;
        Assert.Equal(KwhPerC, (double)fit["kwh_per_c"]!, 0.01);
        Assert.Equal(0, (double)fit["gains_kw"]![0]!, 0.01);
    }

    [Fact]
    public void Fahrenheit_and_tons_are_converted()
    {
        static double F(double celsius) => 32 + (1.8 * celsius);
        var rows = Simulate(21, 60, 0, 1)
            .Select(row => new Row(row.Start, F(row.Celsius), F(row.OutdoorC), row.CoolingKw / 3.516853, F(row.CoreC)))
            .ToList();
        Assert.Equal(
            KwhPerC,
            (double)
                Fit(Log("time,Zone Temp (°F),OAT (°F),Cooling (tons),Core Temp (°F)", rows), "--neighbour", "core").Json["physical"]![
                    "kwh_per_c"
                ]!,
            0.01
        );
        Assert.Contains(
            "add --fahrenheit",
            Fit(Log("time,Zone Temp,OAT,Cooling (tons),Core Temp", rows), "--neighbour", "core").Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("short", "a fit needs 7")]
    [InlineData("steady", "hardly moves")]
    [InlineData("off", "never change")]
    [InlineData("same days", "apart from the same daily pattern")]
    [InlineData("unrelated", "identifies neither")]
    public void A_log_that_cannot_identify_the_zone_is_refused(string fault, string message)
    {
        var (rows, random) = (Simulate(21, 60, 0.05, 1), new Random(5));
        var run = Fit(
            Log(
                Plain,
                fault switch
                {
                    "short" => rows.Take(72),
                    "steady" => rows.Select(row => row with { Celsius = 22 + (0.05 * random.NextDouble()) }),
                    "off" => rows.Select(row => row with { CoolingKw = 0 }),
                    "same days" => rows.Select((row, i) => rows[48 + (i % 24)] with { Start = row.Start }),
                    _ => rows.Select(row => row with { CoolingKw = 40 * random.NextDouble() }),
                }
            ),
            "--neighbour",
            "core"
        );
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private static double Gains(DateTime time) => time.Hour is >= 8 and < 18 ? 45 : 15;

    /// <summary>A thermostat that reads the noisy sensor follows a set-point that changes every few hours.</summary>
    private static List<Row> Simulate(int days, int minutes, double noise, int seed)
    {
        var (random, rows, hours) = (new Random(seed), new List<Row>(), minutes / 60.0);
        var (celsius, read, setPoint, spell, core) = (23.0, 23.0, 23.0, 0.0, 23.0);
        double Noise(double size) => size * Normal.Sample(random, 0, 1);
        for (var time = new DateTime(2023, 6, 1); rows.Count < days * 24 / hours; time = time.AddMinutes(minutes))
        {
            setPoint = random.NextDouble() < hours / 5 ? 21 + (5 * random.NextDouble()) : setPoint;
            (spell, core) = (
                spell - (hours * spell / 60) + Noise(0.7 * Math.Sqrt(hours)),
                core + (hours * (23 - core) / 20) + Noise(0.7 * Math.Sqrt(hours))
            );
            var outdoor = 27 + spell + (5 * Math.Sin((time.TimeOfDay.TotalHours - 9) * Math.PI / 12));
            var cooling = Math.Clamp(40 + (20 * (read - setPoint)), 0, 120);
            celsius =
                ((KwhPerC * celsius) + (hours * ((KwPerC * outdoor) + (Wall * core) + Gains(time) - cooling)))
                / (KwhPerC + (hours * (KwPerC + Wall)));
            read = celsius + Noise(noise);
            rows.Add(new(time, read, outdoor + Noise(noise), cooling * (1 + Noise(noise / 10)), core + Noise(noise)));
        }

        return rows;
    }

    private static string Log(string header, IEnumerable<Row> rows) =>
        string.Join(
            '\n',
            rows.Select(row =>
                    Invariant(
                        $"{row.Start:yyyy-MM-dd HH:mm},{row.Celsius:0.######},{row.OutdoorC:0.######},{row.CoolingKw:0.######},{row.CoreC:0.######}"
                    )
                )
                .Prepend(header)
        );

    private CommandRun Fit(string log, params string[] options) =>
        CommandRun.Of(["hvac", "fit", scratch.Write("log.csv", log), "--json", .. options]);

    private sealed record Row(DateTime Start, double Celsius, double OutdoorC, double CoolingKw, double CoreC);
}

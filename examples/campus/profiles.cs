#:property PublishAot=false

// Writes the campus's synthetic profiles, the same on every run:
//   dotnet run examples/campus/profiles.cs > examples/campus/profiles.csv
// A made-up mild coastal year drives four buildings. Nothing here was measured.
using static System.FormattableString;

const double Latitude = 38 * Math.PI / 180;

// Each has a share of its peak by hour, a weekend share, and its kW: electric peak, hot-water peak, heating and cooling per °C, and cooling of internal gains.
Building[] buildings =
[
    new(
        "office",
        [.3, .3, .3, .3, .3, .35, .5, .8, .95, 1, 1, 1, .95, 1, 1, 1, .95, .8, .55, .45, .4, .35, .3, .3],
        0.35,
        450,
        30,
        35,
        45,
        90
    ),
    new(
        "apartments",
        [.45, .4, .38, .38, .4, .5, .7, .8, .7, .55, .5, .5, .5, .5, .5, .55, .65, .8, .95, 1, 1, .9, .75, .55],
        1.05,
        400,
        260,
        40,
        28,
        20
    ),
    new(
        "hotel",
        [.5, .47, .45, .45, .47, .6, .8, .92, .88, .75, .7, .7, .72, .7, .68, .7, .78, .88, .97, 1, 1, .92, .75, .6],
        1,
        1050,
        700,
        70,
        65,
        260
    ),
    new(
        "hospital",
        [.62, .6, .6, .6, .62, .68, .8, .93, 1, 1, 1, 1, .98, 1, 1, .98, .95, .88, .8, .76, .72, .68, .65, .63],
        0.85,
        800,
        300,
        55,
        50,
        240
    ),
];

var state = 2017u;
var (anomaly, cloud) = (0.0, 0.0);
Console.Out.NewLine = "\n";
Console.WriteLine(
    "pv," + string.Join(',', buildings.Select(building => $"{building.Name}_electricity,{building.Name}_heat,{building.Name}_cooling"))
);
for (var day = 0; day < 365; day++)
{
    // Warm spells and cloud last for days. 2017 starts on a Sunday.
    (anomaly, cloud) = ((0.7 * anomaly) + (3 * Noise()), (0.4 * cloud) + (0.3 * Noise()));
    var summer = -Math.Cos(2 * Math.PI * (day - 25) / 365);
    var clearness = Math.Clamp(0.8 + (0.12 * summer) + cloud, 0.15, 1);
    var weekend = day % 7 is 0 or 6;
    for (var hour = 0; hour < 24; hour++)
    {
        var celsius = 15.5 + (5.5 * summer) + anomaly + (5 * clearness * Math.Cos(2 * Math.PI * (hour - 15) / 24));
        var loads = buildings.Select(building =>
        {
            var lowest = building.Hours.Min();
            var use = (weekend ? Math.Max(lowest, building.Weekend * building.Hours[hour]) : building.Hours[hour]) * (1 + (0.03 * Noise()));
            var heat = (building.HotWaterKw * use * use) + (building.HeatPerDegree * Math.Max(0, 16 - celsius) * (0.5 + (0.5 * use)));
            var cooling =
                use * ((building.GainsKw * Math.Clamp((celsius - 6) / 12, 0, 1)) + (building.CoolingPerDegree * Math.Max(0, celsius - 18)));
            return Invariant($"{building.ElectricKw * use:F0},{heat:F0},{cooling:F0}");
        });
        Console.WriteLine(Invariant($"{0.82 * clearness * Sun(day, hour + 0.5):0.##},{string.Join(',', loads)}"));
    }
}

// From -1 to 1, by a linear congruential generator.
double Noise() => ((state = (1664525 * state) + 1013904223) / (double)uint.MaxValue * 2) - 1;

// Clear-sky sun on a panel that faces south, tilted by 25°, as a share of 1 kW/m².
static double Sun(int day, double hour)
{
    var declination = -0.409 * Math.Cos(2 * Math.PI * (day + 10) / 365);
    var height = Cosine(Latitude);
    return height <= 0 ? 0 : Math.Max(0, Cosine(Latitude - (25 * Math.PI / 180))) * Math.Exp(0.14 - (0.14 / height));

    double Cosine(double latitude) =>
        (Math.Sin(latitude) * Math.Sin(declination)) + (Math.Cos(latitude) * Math.Cos(declination) * Math.Cos(Math.PI * (hour - 12) / 12));
}

internal sealed record Building(
    string Name,
    double[] Hours,
    double Weekend,
    double ElectricKw,
    double HotWaterKw,
    double HeatPerDegree,
    double CoolingPerDegree,
    double GainsKw
);

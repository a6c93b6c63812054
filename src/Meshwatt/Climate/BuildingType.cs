namespace Meshwatt.Climate;

/// <summary>
/// One kind of building. Its figures are per kW of lights and equipment at their busiest, and were fitted by
/// benchmarks/buildings/fit.py to the US Department of Energy's commercial reference buildings.
/// </summary>
/// <param name="Name">Its name in a case.</param>
/// <param name="Days">How busy each hour is, from 0 to 9, on a weekday, a Saturday, and a Sunday or holiday.</param>
/// <param name="Idle">Its lights and equipment when it is not busy at all.</param>
/// <param name="Vacation">How busy it is in the two months of high summer, as a share of the rest of the year.</param>
/// <param name="Heat">Space heat and hot water.</param>
/// <param name="Cooling">The cooling that it takes.</param>
/// <param name="WinterPower">The electricity of reheat coils, pumps and fans in the cold.</param>
internal sealed record BuildingType(
    string Name,
    string[] Days,
    double Idle,
    double Vacation,
    TemperatureResponse Heat,
    TemperatureResponse Cooling,
    TemperatureResponse WinterPower
)
{
    public static IReadOnlyList<BuildingType> All { get; } =
    [
        new(
            "office",
            ["111112449888888887554521", "111111335444442121011111", "111111000000000000111111"],
            0.13,
            1,
            new(7.2, 0.0028, 0.0196, 0.0034, 0.0097),
            new(13.9, 0.0245, 0.1314, 0, 0.0238),
            new(16.8, 0.0129, 0.0175, 0.0339, 0)
        ),
        new(
            "large-office",
            ["000011239988888897554411", "000000225444441121111100", "000000001100000011111100"],
            0.20,
            1,
            new(16.6, 0.0101, 0.0236, 0.0544, 0.0282),
            new(12.5, 0.0195, 0.0724, 0.0101, 0.0329),
            new(3.9, 0.0003, 0, 0, 0)
        ),
        new(
            "hotel",
            ["100001565422222234789852", "110001346522222234778862", "110011356422222234789752"],
            0.32,
            1,
            new(16.0, 0.0389, 0.0557, 0.04, 0.6727),
            new(13.6, 0.0952, 0.0933, 0.1525, 0.4182),
            TemperatureResponse.None
        ),
        new(
            "hospital",
            ["000022688999899999442200", "000011234555555443221100", "000000123333333322111100"],
            0.39,
            1,
            new(24.0, 0.0163, 0.0014, 0.0316, 0.2372),
            new(0.2, 0.0392, 0.0142, 0.0501, 0.6412),
            new(17.1, 0.0058, 0.0003, 0, 0)
        ),
        new(
            "apartment",
            ["000012333211111257889742", "000012332100000147889742", "000012332100000147889742"],
            0.44,
            1,
            new(16.4, 0.1132, 0.081, 0.1528, 0.3009),
            new(17.6, 0.0965, 0.1854, 0.3283, 0.0447),
            new(16.9, 0.0049, 0.005, 0.0026, 0)
        ),
        new(
            "primary-school",
            ["111111168899999996666111", "111111000000000000001111", "111111000000000000011111"],
            0.25,
            0.35,
            new(17.0, 0.0125, 0.0462, 0.0945, 0.047),
            new(15.8, 0.0273, 0.1504, 0, 0.0352),
            TemperatureResponse.None
        ),
        new(
            "secondary-school",
            ["000010269999999997777000", "000010000000000000000001", "000010000000000000001001"],
            0.21,
            0.51,
            new(17.5, 0.0073, 0.0905, 0.2547, 0.0366),
            new(18.9, 0.0546, 0.2791, 0, 0.1957),
            new(18.0, 0.0016, 0, 0, 0)
        ),
        new(
            "retail",
            ["111111236999999999777211", "111111224699999999655311", "111111002355777775411111"],
            0.07,
            1,
            new(17.0, 0.0205, 0.0425, 0.2518, 0),
            new(22.1, 0.0214, 0.1499, 0.0455, 0.0796),
            new(7.0, 0.0023, 0, 0, 0)
        ),
        new(
            "supermarket",
            ["000011336889998888876301", "000000225689888888755201", "000000223356766665544301"],
            0.34,
            1,
            new(19.9, 0.0093, 0.0344, 0.1045, 0.014),
            new(23.9, 0, 0.056, 0, 0.0142),
            TemperatureResponse.None
        ),
        new(
            "warehouse",
            ["222222357999899992112222", "222222122333222200112222", "222222100000000001112222"],
            0.10,
            1,
            new(15.9, 0.146, 0.1127, 0.4718, 0.0513),
            new(28.0, 0, 0.1791, 0, 0.0144),
            new(14.1, 0.0095, 0.0164, 0.0263, 0)
        ),
    ];

    /// <summary>The type with this name or the reference building's, whatever its letter case and hyphens.</summary>
    public static BuildingType? Called(string name)
    {
        var word = Letters(name) switch
        {
            "mediumoffice" => "office",
            "largehotel" => "hotel",
            "midriseapartment" or "apartments" => "apartment",
            "retailstore" => "retail",
            "school" => "primaryschool",
            var other => other,
        };
        return All.FirstOrDefault(type => Letters(type.Name) == word);
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant();
}

/// <summary>How a load answers the weather.</summary>
/// <param name="BalanceC">The outdoor temperature at which it begins.</param>
/// <param name="Empty">The load for each degree past that, when the building is not busy at all.</param>
/// <param name="Busy">The same when it is busiest.</param>
/// <param name="Start">The further load for each degree while it grows busier, to recover from the night.</param>
/// <param name="Steady">The load that follows lights and equipment in any weather, such as hot water or the cooling of inner rooms.</param>
internal sealed record TemperatureResponse(double BalanceC, double Empty, double Busy, double Start, double Steady)
{
    public static TemperatureResponse None { get; } = new(0, 0, 0, 0, 0);

    public double At(double degrees, double use, double rise, double plugs) =>
        ((double.Lerp(Empty, Busy, use) + (Start * rise)) * Math.Max(degrees, 0)) + (Steady * plugs);
}

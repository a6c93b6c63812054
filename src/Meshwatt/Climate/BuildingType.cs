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
internal sealed record BuildingType(string Name, string[] Days, double Idle, double Vacation, Response Heat, Response Cooling, Response WinterPower)
{
    public static IReadOnlyList<BuildingType> All { get; } =
    [
        new("office", ["111112449888888887554521", "111111335444442121011111", "111111000000000000111111"], 0.13, 1,
            new(7.1, 0.0027, 0.0199, 0.01, 0.0097), new(14.2, 0.0248, 0.1365, 0, 0.0245), new(16.9, 0.0128, 0.0174, 0.0339, 0)),
        new("large-office", ["000011239988888897554411", "000000225444441121111100", "000000001100000011111100"], 0.20, 1,
            new(17.6, 0.0084, 0.0223, 0.069, 0.0189), new(12.6, 0.0197, 0.0743, 0.01, 0.0315), new(3.9, 0.0003, 0, 0, 0)),
        new("hotel", ["100001565422222234789852", "110001346522222234778862", "110011356422222234789752"], 0.32, 1,
            new(16.4, 0.0377, 0.0535, 0.0486, 0.6635), new(13.9, 0.0987, 0.0945, 0.1624, 0.4297), Response.None),
        new("hospital", ["000022688999899999442200", "000011234555555443221100", "000000123333333322111100"], 0.39, 1,
            new(24.0, 0.0155, 0, 0.0402, 0.2559), new(20.6, 0.099, 0.0396, 0.2588, 0.9), new(18.0, 0.0074, 0, 0, 0)),
        new("apartment", ["000012333211111257889742", "000012332100000147889742", "000012332100000147889742"], 0.44, 1,
            new(16.5, 0.1252, 0.0698, 0.2266, 0.2894), new(17.5, 0.096, 0.1821, 0.3524, 0.0425), new(16.9, 0.0049, 0.0051, 0.0026, 0)),
        new("primary-school", ["111111168899999996666111", "111111000000000000001111", "111111000000000000011111"], 0.25, 0.35,
            new(19.6, 0.0101, 0.038, 0.1071, 0), new(15.9, 0.0273, 0.1546, 0, 0.0364), Response.None),
        new("secondary-school", ["000010269999999997777000", "000010000000000000000001", "000010000000000000001001"], 0.21, 0.51,
            new(18.6, 0.0061, 0.0806, 0.2656, 0.0007), new(19.3, 0.0558, 0.294, 0, 0.2191), new(18.0, 0.0015, 0, 0, 0)),
        new("retail", ["111111236999999999777211", "111111224699999999655311", "111111002355777775411111"], 0.07, 1,
            new(17.8, 0.0165, 0.0386, 0.2703, 0), new(22.5, 0.0199, 0.1586, 0.0484, 0.086), new(6.6, 0.0023, 0, 0, 0)),
        new("supermarket", ["000011336889998888876301", "000000225689888888755201", "000000223356766665544301"], 0.34, 1,
            new(20.5, 0.008, 0.0333, 0.1283, 0), new(24.1, 0, 0.0589, 0, 0.0147), Response.None),
        new("warehouse", ["222222357999899992112222", "222222122333222200112222", "222222100000000001112222"], 0.10, 1,
            new(15.5, 0.1546, 0.1091, 0.6642, 0.0664), new(28.0, 0, 0.1909, 0, 0.0139), new(14.1, 0.0095, 0.0164, 0.0263, 0)),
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
internal sealed record Response(double BalanceC, double Empty, double Busy, double Start, double Steady)
{
    public static Response None { get; } = new(0, 0, 0, 0, 0);

    public double At(double degrees, double use, double rise, double plugs) => ((double.Lerp(Empty, Busy, use) + (Start * rise)) * Math.Max(degrees, 0)) + (Steady * plugs);
}

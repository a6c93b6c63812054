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
            new(7.2, 0.0028, 0.0196, 0.0034, 0.0097), new(12.9, 0.0225, 0.1126, 0, 0.0202), new(16.5, 0.0134, 0.0179, 0.034, 0)),
        new("large-office", ["000011239988888897554411", "000000225444441121111100", "000000001100000011111100"], 0.20, 1,
            new(16.6, 0.0101, 0.0236, 0.0544, 0.0282), new(11.7, 0.0182, 0.0645, 0.007, 0.0354), new(6.1, 0.0003, 0, 0, 0)),
        new("hotel", ["100001565422222234789852", "110001346522222234778862", "110011356422222234789752"], 0.32, 1,
            new(16.0, 0.0389, 0.0557, 0.04, 0.6727), new(12.7, 0.0835, 0.0874, 0.0973, 0.3994), Response.None),
        new("hospital", ["000022688999899999442200", "000011234555555443221100", "000000123333333322111100"], 0.39, 1,
            new(24.0, 0.0163, 0.0014, 0.0316, 0.2372), new(0.0, 0.0416, 0.018, 0.0095, 0.6006), new(16.3, 0.0061, 0.0008, 0, 0)),
        new("apartment", ["000012333211111257889742", "000012332100000147889742", "000012332100000147889742"], 0.44, 1,
            new(16.4, 0.1132, 0.081, 0.1528, 0.3009), new(17.5, 0.0942, 0.2019, 0.1887, 0.0434), new(17.0, 0.0049, 0.0051, 0.0026, 0)),
        new("primary-school", ["111111168899999996666111", "111111000000000000001111", "111111000000000000011111"], 0.25, 0.35,
            new(17.0, 0.0125, 0.0462, 0.0945, 0.047), new(15.0, 0.0267, 0.1327, 0, 0.0247), Response.None),
        new("secondary-school", ["000010269999999997777000", "000010000000000000000001", "000010000000000000001001"], 0.21, 0.51,
            new(17.5, 0.0073, 0.0905, 0.2547, 0.0366), new(17.6, 0.0523, 0.2302, 0, 0.1426), new(18.0, 0.0019, 0, 0, 0)),
        new("retail", ["111111236999999999777211", "111111224699999999655311", "111111002355777775411111"], 0.07, 1,
            new(17.0, 0.0205, 0.0425, 0.2518, 0), new(21.0, 0.0146, 0.1211, 0, 0.0654), new(7.6, 0.0024, 0.0003, 0, 0)),
        new("supermarket", ["000011336889998888876301", "000000225689888888755201", "000000223356766665544301"], 0.34, 1,
            new(19.9, 0.0093, 0.0344, 0.1045, 0.014), new(22.9, 0.0083, 0.0418, 0, 0.0113), Response.None),
        new("warehouse", ["222222357999899992112222", "222222122333222200112222", "222222100000000001112222"], 0.10, 1,
            new(15.9, 0.146, 0.1127, 0.4718, 0.0513), new(26.3, 0.0098, 0.0879, 0, 0.0103), new(14.2, 0.0096, 0.0165, 0.026, 0)),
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

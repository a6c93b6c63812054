using Meshwatt.IO;
using Meshwatt.IO.WeatherFiles;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

/// <summary>Weather files whose every value is possible, and which are wrong as a whole.</summary>
public sealed class OddWeatherTests : IDisposable
{
    private static readonly DateTime March = new(2017, 3, 20);

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Chicago, ",41.98,", ",-41.98,")]
    [InlineData(Santiago, ",-33.39", ",33.39")]
    public void A_latitude_with_the_wrong_sign_is_refused(string file, string right, string wrong) =>
        Refused(File.ReadAllText(Shared(file)).Replace(right, wrong, StringComparison.Ordinal), "latitude's sign");

    [Fact]
    public void Global_irradiance_without_its_parts_is_refused() => Refused(Changed("500,0,500", "500,0,0"), "add up to 0%");

    [Theory]
    [InlineData("500,0,500", "500,0,350", "add up to 70%")]
    [InlineData("500,0,500", "0.5,0,0.5", "never above 0.5 W/m²")]
    [InlineData("180,5\n", "180,0\n", "wind speed is 0 in every row")]
    public void A_doubtful_column_is_reported(string right, string wrong, string words) =>
        Assert.Contains(
            words,
            Assert.Single(WeatherFile.Read(folder.Write("x.epw", Changed(right, wrong))).Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_places_name_may_hold_a_comma()
    {
        var year = WeatherFile.Read(folder.Write("x.epw", Changed("LOCATION,Test", "LOCATION,Test, North"))).Year;

        Assert.Equal(("Test, North", 35, -120, -8), (year.Place, year.Latitude, year.Longitude, year.UtcOffset));
    }

    [Fact]
    public void A_heading_with_another_unit_is_refused() =>
        Refused(
            "Latitude,Longitude,Time Zone\n35,-120,-8\nMonth,Day,Hour,GHI,DHI,Tdry,Wspd (mph)\n1,1,0,0,0,5,9\n1,1,1,0,0,5,9",
            "'Wspd (mph)'"
        );

    private static string Changed(string right, string wrong) => Epw(March, 2).Replace(right, wrong, StringComparison.Ordinal);

    private void Refused(string text, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<BadInputException>(() => WeatherFile.Read(folder.Write("x.txt", text))).Message,
            StringComparison.Ordinal
        );
}

using Meshwatt.IO.Cases;
using static System.FormattableString;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>Feeds of three hours, with the codes of the ESPI schema.</summary>
public sealed class GreenButtonTests : IDisposable
{
    private const long Start = 1735689600;
    private const string Time = "start: 2025-01-01, hours: 3, zone: UTC";
    private const string Kwh = "uom=72 powerOfTenMultiplier=3";

    private static readonly string Bought = Channel(1, $"{Kwh} flowDirection=1", [5, 0, 2]);
    private static readonly string Sold = Channel(2, $"{Kwh} flowDirection=19", [1, 3, 0]);
    private static readonly string Net = Channel(3, $"{Kwh} flowDirection=4", [4, -3, 2]);

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("commodity=10 uom=132")]
    [InlineData("commodity=12 uom=72")]
    [InlineData("commodity=13 uom=72")]
    [InlineData("commodity=7 uom=72")]
    [InlineData("commodity=9 uom=128")]
    [InlineData("uom=29")]
    [InlineData("uom=65")]
    [InlineData("uom=73 flowDirection=19")]
    [InlineData("uom=38 dataQualifier=8")]
    [InlineData("uom=38 phase=128")]
    [InlineData("uom=72 accumulationBehaviour=1")]
    [InlineData("uom=72 flowDirection=20")]
    [InlineData("uom=72 powerOfTenMultiplier=99")]
    public void Another_channel_leaves_the_electricity_alone(string other)
    {
        var site = folder.WithLoad(Feed(Channel(1, other, [70, 80, 90]), Channel(2, "commodity=1 uom=38", [1000, 2000, 3000])), Time);

        Assert.Equal([1, 2, 3], Load(site));
        Assert.Empty(site.Warnings);
    }

    [Theory]
    [InlineData("commodity=10 uom=132", "holds no electricity")]
    [InlineData("commodity=13 uom=72", "holds no electricity")]
    [InlineData("commodity=7 uom=72", "holds gas")]
    [InlineData("uom=29", "'volts'")]
    [InlineData("commodity=1", "add unit")]
    public void What_is_not_electric_energy_is_refused_as_such(string type, string words) =>
        Assert.Contains(words, Assert.Throws<CaseException>(() => Read(Channel(1, type, [1, 2, 3]))).Message, StringComparison.Ordinal);

    [Fact]
    public void Each_load_takes_its_own_commodity()
    {
        folder.Write("x.xml", Feed(Bought, Channel(2, $"commodity=10 {Kwh}", [7, 8, 9])));
        var site = CaseReader.Parse(
            $"format: 1\ntime: {{{Time}}}\nnodes: {{a: {{loads: {{electricity: x.xml, heat: x.xml}}}}}}",
            "c.yaml",
            folder.Path,
            []
        );

        Assert.Equal([5, 0, 2, 7, 8, 9], [.. Load(site), .. Values(site, site.Nodes["a"].Loads["heat"])]);
    }

    [Theory]
    [InlineData(1, new double[] { 500, 501, 503, 506 }, new double[] { 1, 2, 3 })]
    [InlineData(9, new double[] { 997, 999, 2, 6 }, new double[] { 2, 3, 4 })]
    [InlineData(3, new double[] { 500, 502, 0, 4 }, new double[] { 2, 3, 4 })]
    [InlineData(1, new double[] { 5, 4, 6, 3 }, new double[] { 5, 4, 6 })]
    [InlineData(4, new double[] { 500, 501, 503, 506 }, new double[] { 500, 501, 503 })]
    public void A_register_gives_its_rises_past_a_roll_over_or_a_new_meter(int behaviour, double[] values, double[] expected) =>
        Assert.Equal(expected, Read(Channel(1, $"{Kwh} accumulationBehaviour={behaviour}", values)));

    [Theory]
    [InlineData("import export net")]
    [InlineData("import net")]
    [InlineData("export net")]
    public void Any_two_directions_give_the_third(string present)
    {
        var feed = string.Concat(
            present
                .Split(' ')
                .Select(flow =>
                    flow switch
                    {
                        "import" => Bought,
                        "export" => Sold,
                        _ => Net,
                    }
                )
        );

        Assert.Equal([5, 0, 2], Read(feed));
        Assert.Equal([1, 3, 0], Read(feed, "column: export"));
        Assert.Contains("-3", Assert.Throws<CaseException>(() => Read(feed, "column: net")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_net_channel_alone_is_split_by_its_sign() =>
        Assert.Equal([4, 0, 2, 0, 3, 0], [.. Read(Net, "column: import"), .. Read(Net, "column: export")]);

    [Fact]
    public void One_meter_is_joined_over_its_bills_and_read_at_its_finest() =>
        Assert.Equal(
            [1, 2, 3],
            Read(Channel(1, $"{Kwh} intervalLength=10800", [6], seconds: 10800) + Channel(2, Kwh, [3], first: 2) + Channel(3, Kwh, [1, 2]))
        );

    [Fact]
    public void Two_meters_need_a_choice_whatever_their_units()
    {
        var feed = Bought + Channel(2, "uom=38", [1000, 2000, 3000], meter: 2);

        Assert.Contains("several columns", Assert.Throws<CaseException>(() => Read(feed)).Message, StringComparison.Ordinal);
        Assert.Equal([1, 2, 3], Read(feed, "column: 2"));
    }

    [Theory]
    [InlineData(10, 3, "gap")]
    [InlineData(8, 0, "estimated")]
    public void A_reading_that_failed_its_checks_is_a_gap(int quality, double expected, string words)
    {
        var marked = Channel(1, Kwh, [2, 0, 4])
            .Replace("<value>0<", $"<ReadingQuality><quality>{quality}</quality></ReadingQuality><value>0<", StringComparison.Ordinal);
        var site = folder.WithLoad(Feed(marked), Time);

        Assert.Equal([2, expected, 4], Load(site));
        Assert.Contains(site.Warnings, warning => warning.Message.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void Readings_without_times_follow_their_blocks_start() =>
        Assert.Equal(
            [1, 2, 3],
            Read(
                $"""
                <ReadingType><intervalLength>3600</intervalLength></ReadingType><IntervalBlock><interval><start>{Start}</start></interval>
                {string.Concat(
                    Enumerable.Range(1, 3).Select(kwh => $"<IntervalReading><value>{kwh}000</value></IntervalReading>")
                )}</IntervalBlock>
                """,
                "unit: Wh"
            )
        );

    private static string Feed(params string[] parts) => $"<feed>{string.Concat(parts)}</feed>";

    /// <summary>The type's address is written once in full and once from the root.</summary>
    private static string Channel(int id, string type, double[] values, int meter = 1, int seconds = 3600, int first = 0)
    {
        var fields = type.Split(' ').Select(field => field.Split('=')).Select(field => $"<{field[0]}>{field[1]}</{field[0]}>");
        var readings = values.Select(
            (value, i) =>
                Invariant(
                    $"""
                    <IntervalReading><timePeriod><duration>{seconds}</duration><start>{Start + (seconds * (first + i))}</start></timePeriod>
                    <value>{value}</value></IntervalReading>
                    """
                )
        );
        var self = $"UsagePoint/{meter}/MeterReading/{id}";
        return $"""
            <entry><link rel="self" href="https://example.org/ReadingType/{id}"/><content><ReadingType>{string.Concat(
                fields
            )}</ReadingType></content></entry>
            <entry><link rel="self" href="{self}"/><link rel="related" href="/ReadingType/{id}"/><content><MeterReading/></content></entry>
            <entry><content><IntervalBlock>{string.Concat(
                readings
            )}</IntervalBlock></content><link rel="up" href="{self}/IntervalBlock"/></entry>
            """;
    }

    private double[] Read(string channels, string keys = "") => Load(folder.WithLoad(Feed(channels), Time, $"{{file: x.csv, {keys}}}"));
}

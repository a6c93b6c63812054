using System.Globalization;
using System.IO.Compression;
using System.Text;
using Meshwatt.IO.Cases;
using NodaTime;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>The layouts in which meters' readings come. Each sample holds 4, 8 and 12 kW from midnight on 13 January 2021.</summary>
public sealed class MeterFileTests : IDisposable
{
    private const string Quarters = "hours: 0.75, step_minutes: 15";

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time,kWh\n13/01/2021 00:00,1\n13/01/2021 00:15,2\n13/01/2021 00:30,3")]
    [InlineData("time,kWh\n1/13/21 12:00 AM,1\n1/13/21 12:15 AM,2\n1/13/21 12:30 am,3")]
    [InlineData("Zeit;Wh\n13.01.2021 00:30;3.000,0\n13.01.2021 00:15;2.000,0\n13.01.2021 00:00;1.000,0")]
    [InlineData("time\tJ\n13-Jan-2021 0:00\t3.6e6\n13-Jan-2021 0:15\t7.2e6\n13-Jan-2021 0:30\t1.08e7")]
    [InlineData("time,kW\n\"Wed, January 13, 2021 00:00\",4\n\"Wed, January 13, 2021 00:15\",8\n\"Wed, January 13, 2021 00:30\",12")]
    [InlineData("time,kW\n44209,4\n44209.0104,8\n44209.0208,12")]
    [InlineData("time,kW\n2021-01-13 00:00:01,4\n2021-01-13 00:14:59,8\n2021-01-13 00:30:02,12")]
    [InlineData("Interval End,kWh\n2021-01-13 00:15,1\n2021-01-13 00:30,2\n2021-01-13 00:45,3")]
    [InlineData("kWh,End time,Start time,Date\n1,00:14,00:00,20210113\n2,00:29,00:15,20210113\n3,00:44,00:30,20210113")]
    [InlineData("Date,Time,kWh\n2021-01-13,00:00-00:15,1\n2021-01-13,00:15-00:30,2\n2021-01-13,00:30-00:45,3")]
    [InlineData("Year,Month,Day,Hour,Minute,kW\n2021,1,13,0,0,4\n2021,1,13,0,15,8\n2021,1,13,0,30,12")]
    [InlineData(
        "Report\nAccount,123\n\nDATE,USAGE\n,(kWh)\n2021-01-13 00:00,1\n\n,\n2021-01-13 00:15,2\n2021-01-13 00:30,3\nPrinted by the portal"
    )]
    [InlineData("time,kWh\nMain building\n2021-01-13 00:00,1\n2021-01-13 00:15,2\n2021-01-13 00:30,3")]
    [InlineData("Campus in Ohio (5 MW)\ntime,load (2 MW)\n2021-01-13 00:00,4\n2021-01-13 00:15,8\n2021-01-13 00:30,12")]
    [InlineData("Load in W\ntime,hall\n2021-01-13 00:00,4000\n2021-01-13 00:15,8000\n2021-01-13 00:30,12000")]
    [InlineData(
        "Name,A\nMeter Number,05\nReading Start,1/13/2021 00:00\nUOM,kWh\nMeter Number,Date,Start Time,Duration,Consumption,Generation,Net\n"
            + "05,1/13/2021,12:00 AM,15,1,0,1\n05,1/13/2021,12:15 AM,15,2,0,2\n05,1/13/2021,12:30 AM,15,3,0,3"
    )]
    [InlineData(
        "Energy Usage Information\n\"For location: 1 MAIN ST\"\n\nDate,Energy Consumption time Period Start,Energy Consumption time Period End,Delivered,Received\n"
            + "\"01/13/2021 \",\"01/13/2021 12:00AM \",\"01/13/2021 12:15AM \",\"1\",\"0\"\n\"01/13/2021 \",\"01/13/2021 12:15AM \",\"01/13/2021 12:30AM \",\"2\",\"0\"\n"
            + "\"01/13/2021 \",\"01/13/2021 12:30AM \",\"01/13/2021 12:45AM \",\"3\",\"0\""
    )]
    [InlineData(
        "Detailed Usage\n\"Data for period starting: 2021-01-13 00:00:00  for 24 hours\"\nEnergy consumption time period,Usage(Real energy in kilowatt-hours),Reading quality\n"
            + "\"2021-01-13 00:00:00\u00A0to 2021-01-13 00:15:00\",\"1\",\"\"\n\n\"Data for period starting: 2021-01-13 00:15:00\"\nEnergy consumption time period,Usage(Real energy in kilowatt-hours),Reading quality\n"
            + "\"2021-01-13 00:15:00\u00A0to 2021-01-13 00:30:00\",\"2\",\"\"\n\"2021-01-13 00:30:00\u00A0to 2021-01-13 00:45:00\",\"3\",\"\""
    )]
    [InlineData(
        "time,Name,kW\n2021-01-13 00:00,A,4\n2021-01-13 00:00,B,1\n2021-01-13 00:15,A,8\n2021-01-13 00:15,B,1\n2021-01-13 00:30,A,12",
        "where: {name: a}"
    )]
    [InlineData("time,kWh\n2021-01-13 00:00,100\n2021-01-13 00:15,101\n2021-01-13 00:30,103\n2021-01-13 00:45,106", "cumulative: true")]
    [InlineData("time,kWh\n2021-01-13 00:15,1\n2021-01-13 00:30,2\n2021-01-13 00:45,3", "stamps: end")]
    [InlineData(
        "time,kind,kWh\n2021-01-13 00:00,Import,2\n2021-01-13 00:00,Export,1\n2021-01-13 00:15,Import,2\n2021-01-13 00:15,Export,0\n2021-01-13 00:30,Import,5\n2021-01-13 00:30,Export,2",
        "column: net"
    )]
    public void Every_layout_gives_the_same_load(string csv, string keys = "")
    {
        foreach (
            var (text, encoding) in new (string, Encoding)[]
            {
                (csv, Encoding.UTF8),
                (csv.ReplaceLineEndings("\r\n").ToUpperInvariant(), Encoding.Unicode),
            }
        )
        {
            folder.Write("y.csv", text, encoding);
            var site = folder.WithLoad("", Quarters, $"{{file: y.csv, {keys}}}");

            Assert.Equal(new LocalDateTime(2021, 1, 13, 0, 0), site.Timeline[0]);
            Assert.Equal([4, 8, 12], Load(site).Select(kw => Math.Round(kw, 9)));
            Assert.Empty(site.Warnings);
        }
    }

    [Theory]
    [InlineData("time,usage\n2021-01-13 00:00,1\n2021-01-13 00:15,2\n2021-01-13 00:30,3", "kW or kWh")]
    [InlineData("time,kW\n01/02/2021 00:00,1\n01/02/2021 00:15,2\n01/02/2021 00:30,3", "date_order: day-first")]
    [InlineData("time,kW\n13/01/2021 00:00,1\n01/14/2021 00:15,2", "x.csv:3: '01/14/2021 00:15' is not a date with the day first")]
    [InlineData("time,Name,kW\n2021-01-13 00:00,A,4\n2021-01-13 00:00,B,1\n2021-01-13 00:15,A,8", "where: {'Name': 'A'}")]
    [InlineData("time,kW\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:15,1\n2021-01-13 00:30,8", "duplicates: first")]
    [InlineData("time,kW\n2021-01-13 00:00,4\n2021-01-13 05:00,1\n2021-01-13 05:15,1\n2021-01-13 05:30,8", "max_gap_hours: 5")]
    [InlineData(
        "time,kW\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:30,1\n2021-01-13 00:50,8",
        "x.csv:5: this row comes 20 minutes after line 4"
    )]
    [InlineData(
        "Datum;kW\n13 Okt 2021 00:00;1\n13 Okt 2021 00:15;1\n13 Okt 2021 00:30;1",
        "x.csv:2: '13 Okt 2021 00:00' is not a timestamp"
    )]
    [InlineData("when,kW\nfirst,1\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "x.csv:2: 'first' is not a timestamp")]
    [InlineData("time,kVA\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "real power")]
    [InlineData("time,Usage (ccf)\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "depends on the fuel")]
    [InlineData("time,therms\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "holds gas, not electricity")]
    [InlineData("time,$/MWh\n2021-01-13 00:00,4\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "a price or an emission factor")]
    [InlineData("time,kW\n2021-01-13 00:00,about 4\n2021-01-13 00:15,1\n2021-01-13 00:30,1", "x.csv:2: 'about 4'")]
    [InlineData("time;kW\n2021-01-13 00:00;1.234\n2021-01-13 00:15;998\n2021-01-13 00:30;1.002", "decimal: comma")]
    [InlineData("time,kW,note\n2021-01-13 00:00,1,\"a\n2021-01-13 00:15,1,\n2021-01-13 00:30,1,", "x.csv:2: this row never ends")]
    public void What_is_left_open_is_refused_with_the_key_that_settles_it(string csv, string words) =>
        Assert.Contains(
            words,
            Assert.Single(Assert.Throws<CaseException>(() => folder.WithLoad(csv, Quarters)).Problems).ToString(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("dd/MM/yyyy")]
    [InlineData("MM/dd/yyyy")]
    public void Days_that_follow_one_another_tell_the_order_of_day_and_month(string format)
    {
        var rows = Enumerable
            .Range(0, 48)
            .Select(hour => new DateTime(2021, 3, 4).AddHours(hour).ToString(format + " HH:mm", CultureInfo.InvariantCulture) + ",1");

        Assert.Equal(new LocalDateTime(2021, 3, 4, 0, 0), folder.WithLoad(string.Join('\n', rows), "hours: 48").Timeline[0]);
    }

    [Theory]
    [InlineData("{0}", 1)]
    [InlineData("HE{0}", 1)]
    [InlineData("{0}:00", 0)]
    [InlineData("{0}:00", 1)]
    public void A_row_a_day_is_unfolded(string heading, int first)
    {
        string Row(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 24).Select(cell));
        var csv =
            $"Meter,Date,{Row(hour => string.Format(CultureInfo.InvariantCulture, heading, hour + first))},Total\n7,2021-01-13,{Row(hour => $"{hour}")},276\n7,2021-01-14,{Row(hour => $"{24 + hour}")},852";

        Assert.Equal(Enumerable.Range(0, 48).Select(hour => (double)hour), Load(folder.WithLoad(csv, "hours: 48")));
    }

    [Fact]
    public void A_register_is_never_taken_for_use()
    {
        var csv =
            "time,kWh\n"
            + string.Join('\n', Enumerable.Range(0, 49).Select(hour => $"2021-01-{13 + (hour / 24)} {hour % 24}:00,{5000 + (2 * hour)}"));

        Assert.Contains(
            "cumulative: true",
            Assert.Throws<CaseException>(() => folder.WithLoad(csv, "hours: 48")).Message,
            StringComparison.Ordinal
        );
        Assert.All(Load(folder.WithLoad(csv, "hours: 48", "{file: x.csv, cumulative: true}")), kw => Assert.Equal(2, kw));
    }

    [Theory]
    [InlineData("Price (EUR/MWh)", "", 0.05)]
    [InlineData("price_eur_per_mwh", "scale: 0.001", 0.05)]
    [InlineData("Preis ct/kWh", "scale: 2", 1)]
    [InlineData("price", "unit: $/MWh", 0.05)]
    [InlineData("price_per_kwh", "scale: 0.01", 0.5)]
    public void A_price_is_converted_once(string heading, string keys, double perKwh)
    {
        folder.Write("p.csv", heading + "\n50");
        var site = CaseReader.Parse(
            $"format: 1\ntime: {{hours: 1}}\ntariffs: {{t: {{energy: {{file: p.csv, {keys}}}}}}}\nnodes: {{a: {{}}}}",
            "case.yaml",
            folder.Path,
            []
        );

        Assert.Equal(perKwh, site.Tariffs["t"].Energy.PerKwh[0], 1e-12);
    }

    [Fact]
    public void Only_an_electric_load_takes_the_import_column_unasked()
    {
        folder.Write("p.csv", "import,export\n0.2,0.05");
        const string Text = "format: 1\ntime: {hours: 1}\ntariffs: {t: {energy: 0.2, export: p.csv}}\nnodes: {a: {}}";

        Assert.Contains(
            "from: import, export",
            Assert.Throws<CaseException>(() => CaseReader.Parse(Text, "case.yaml", folder.Path, [])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_feed_with_two_directions_is_tied_together_by_its_links()
    {
        static string Channel(int id, int direction, int power, params int[] values) =>
            $"""
            <entry><link rel="self" href="T/{id}"/><content><ReadingType><flowDirection>{direction}</flowDirection><powerOfTenMultiplier>{power}</powerOfTenMultiplier><uom>72</uom></ReadingType></content></entry>
            <entry><link rel="self" href="M/{id}"/><link rel="related" href="T/{id}"/><content><MeterReading/></content></entry>
            <entry><link rel="up" href="M/{id}/IntervalBlock"/><content><IntervalBlock>{string.Concat(values.Select((value, i) =>
                $"<IntervalReading><timePeriod><duration>900</duration><start>{1610496000 + (900 * i)}</start></timePeriod><value>{value}</value></IntervalReading>"))}</IntervalBlock></content></entry>
            """;
        var feed = $"<feed>{Channel(1, 19, 0, 1000, 0, 2000)}{Channel(11, 1, 3, 2, 2, 5)}</feed>";

        Assert.Equal([4, 8, 12], Load(folder.WithLoad(feed, Quarters + ", zone: UTC", "{file: x.csv, column: net}")));
        Assert.Contains(
            "also exports",
            Assert.Single(folder.WithLoad(feed, Quarters + ", zone: UTC").Warnings).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("\"5\"")]
    [InlineData("SYSTEM \"five.txt\"")]
    public void Entities_are_neither_expanded_nor_fetched(string definition)
    {
        var target = new Uri(folder.Write("five.txt", "5")).AbsoluteUri;
        var feed =
            $"<!DOCTYPE feed [<!ENTITY e {definition.Replace("five.txt", target, StringComparison.Ordinal)}>]><feed><ReadingType><uom>72</uom></ReadingType>"
            + "<IntervalReading><timePeriod><duration>3600</duration><start>1610496000</start></timePeriod><value>&e;</value></IntervalReading></feed>";

        Assert.Contains(
            "never expanded",
            Assert.Throws<CaseException>(() => folder.WithLoad(feed, "hours: 1")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Limits_are_refused_by_name()
    {
        static void Says(string words, Action read) =>
            Assert.Contains(words, Assert.Throws<CaseException>(read).Message, StringComparison.Ordinal);
        using (var large = File.Create(Path.Combine(folder.Path, "large.csv")))
        {
            large.SetLength(257L << 20);
        }

        Says("256 MB", () => folder.WithLoad("", "", "large.csv"));
        Says("nested more than 64", () => folder.WithLoad(string.Concat(Enumerable.Repeat("<a>", 100)), ""));
        Says("20,000 columns", () => folder.WithLoad(string.Join(';', Enumerable.Repeat(1, 20_001)), ""));
        Says("20,000 nodes", () =>
            Parse("format: 1\nnodes:\n" + string.Concat(Enumerable.Range(0, 20_001).Select(node => $"  n{node}:\n")))
        );
    }

    [Fact]
    public void A_workbook_is_read_by_its_cells_types()
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string at, string text) => $"<c r=\"{at}\" t=\"inlineStr\"><is><t>{text}</t></is></c>";
        var readings = string.Concat(
            Enumerable
                .Range(0, 3)
                .Select(i =>
                    FormattableString.Invariant(
                        $"<row r=\"{4 + i}\"><c r=\"B{4 + i}\" s=\"1\"><v>{44209 + (i / 96.0)}</v></c><c r=\"C{4 + i}\"><f>1+{i}</f><v>{1 + i}</v></c></row>"
                    )
                )
        );
        (string Name, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets><sheet name=\"Notes\" sheetId=\"1\" r:id=\"rId1\"/><sheet name=\"Meter\" sheetId=\"2\" r:id=\"rId2\"/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + string.Concat(
                        Enumerable
                            .Range(1, 2)
                            .Select(id =>
                                $"<Relationship Id=\"rId{id}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{id}.xml\"/>"
                            )
                    )
                    + "</Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs count=\"2\"><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"
            ),
            (
                "xl/worksheets/sheet1.xml",
                $"<worksheet {Main}><sheetData><row r=\"1\">{Text("A1", "From the portal")}</row></sheetData></worksheet>"
            ),
            (
                "xl/worksheets/sheet2.xml",
                $"<worksheet {Main}><sheetData><row r=\"1\">{Text("A1", "Hall 3")}</row><row r=\"3\">{Text("B3", "When")}{Text("C3", "Use (kWh)")}</row>{readings}</sheetData></worksheet>"
            ),
        ];
        using (var archive = ZipFile.Open(Path.Combine(folder.Path, "book.xlsx"), ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        var site = folder.WithLoad("", Quarters, "book.xlsx");

        Assert.Equal(new LocalDateTime(2021, 1, 13, 0, 0), site.Timeline[0]);
        Assert.Equal([4, 8, 12], Load(site));
        Assert.Contains(
            "did you mean 'Meter'",
            Assert.Throws<CaseException>(() => folder.WithLoad("", Quarters, "{file: book.xlsx, sheet: Metre}")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_cases_keys_may_be_in_any_letter_case_and_its_names_stay()
    {
        var site = Parse(
            "Format: 1\nTIME: {Hours: 2}\nTechnologies: {Type: {TYPE: pv, Yield: 0.5}}\nNodes: {Name: {Loads: {Electricity: 7}, Existing: {Type: {kW: 3}}}}"
        );

        Assert.Equal((2, 7, 3), (site.Timeline.Steps, site.Nodes["Name"].Loads["electricity"].Max, site.Nodes["Name"].Existing["Type"].Kw));
    }
}

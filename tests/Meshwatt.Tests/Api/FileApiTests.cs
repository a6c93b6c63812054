using Meshwatt.IO;
using NodaTime;

namespace Meshwatt.Tests.Api;

/// <summary>The files of docs/library-files.md, through public types alone.</summary>
public sealed class FileApiTests : IDisposable
{
    private const string Meters = "time,North (kWh),South (kWh)\n2021-03-01 00:00,1,5\n2021-03-01 00:30,2,6\n2021-03-01 01:00,3,7\n";
    private const string Shop = "format: 1\ntime: {hours: 2}\nnodes: {shop: {loads: {electricity: FILE}}}\n";

    private readonly string folder = Directory.CreateTempSubdirectory("meshwatt-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_file_of_several_columns_offers_them_and_gives_the_chosen_one_in_kw()
    {
        var path = Write("meters.csv", Meters);
        var open = DataFile.Read(path);
        Assert.Equal((FileKind.Series, null, null), (open.Kind, open.Series, open.Chosen));
        Assert.Equal(["North (kWh)", "South (kWh)"], open.Choices.Select(choice => choice.Title));

        var south = DataFile.Read(path, open.Choices[1].Keys.Select(key => $"{key.Key}={key.Value}"));

        Assert.Same(south.Choices[1], south.Chosen);
        Assert.Equal([10, 12, 14], south.Series!.Values);
        Assert.Equal(("kW", TimeSpan.FromMinutes(30)), (south.Series.Unit, south.Series.Step));
        Assert.Equal(new LocalDateTime(2021, 3, 1, 1, 0), south.Series.Times![2]);
        Assert.Equal(5 + 6 + 7, south.Description!.Facts.Single(fact => fact.Key == "total_kwh").Number);
    }

    [Fact]
    public void A_bad_setting_is_a_mistake_that_leaves_the_choices()
    {
        var path = Write("meters.csv", Meters);
        var file = DataFile.Read(path, "column=West");

        Assert.Contains("West", Assert.Single(file.Mistakes).Message, StringComparison.Ordinal);
        Assert.Equal(2, file.Choices.Count);
        Assert.Throws<CaseException>(() => DataFile.Check(path, "column=West"));
    }

    [Fact]
    public void A_network_file_gives_its_nodes_and_its_branches_as_a_case_would_write_them()
    {
        var path = Write("a.dss", "new circuit.a basekv=12.47 bus1=p\nnew line.one bus1=p bus2=q r1=0.1 x1=0.2 length=3\n");
        var network = DataFile.Read(path).Network!;
        var keys = CaseFormat.KeysOf(network.Branches.Single(branch => branch.To == "q"));

        Assert.Equal(12.47, network.Nodes["q"], 1e-9);
        Assert.Equal(0.6, Assert.IsType<IO.Cases.Yaml.YamlScalar>(keys["x_ohm"]).Number!.Value, 1e-9);
        Assert.Null(keys["switch"]);
    }

    [Fact]
    public void A_draft_is_a_case_that_says_what_it_made_up()
    {
        var rows = Enumerable
            .Range(0, 48)
            .Select(hour => FormattableString.Invariant($"2021-03-0{1 + (hour / 24)} {hour % 24:00}:00,{10 + hour}"));
        var meter = Write("meter.csv", string.Join('\n', rows.Prepend("time,kW")));

        var draft = new CaseDraft(Path.Combine(folder, "mill.yaml")) { Meter = meter }.Write();

        Assert.Equal(57, Case.Parse(draft.Text, folder).Site.Nodes["site"].Loads["electricity"].Max);
        Assert.Contains(draft.Guesses, guess => guess.StartsWith("The tariff is made up", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fence_refuses_a_file_outside_it_and_a_snapshot_keeps_the_ones_that_were_read()
    {
        Write("outside.csv", "1\n2\n");
        var fence = new Fence(Path.GetDirectoryName(Write("in/load.csv", "3\n4\n"))!, "the uploads");
        string ShopWith(string file) =>
            Path.Combine(
                fence.Folder,
                Path.GetFileName(Write($"in/{file.Length}.yaml", Shop.Replace("FILE", file, StringComparison.Ordinal)))
            );
        var (good, bad, read) = (ShopWith("load.csv"), ShopWith("../outside.csv"), new Snapshot());
        double Peak(string path) => Case.Load(path).Site.Nodes["shop"].Loads["electricity"].Max;

        Assert.Equal(2, Peak(bad));
        Assert.Contains(
            "is outside the uploads",
            Assert.Throws<CaseException>(() => fence.Around(() => Peak(bad))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(4, fence.Around(() => read.During(() => Peak(good))));
        Assert.Equal([good, Path.Combine(fence.Folder, "load.csv")], read.Paths);

        Write("in/load.csv", "5\n6\n");
        Assert.Equal((4, 6), (read.During(() => Peak(good)), Peak(good)));
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}

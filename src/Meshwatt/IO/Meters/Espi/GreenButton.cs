using System.Globalization;
using Row = Meshwatt.IO.Meters.Espi.GreenButtonFeed.Row;

namespace Meshwatt.IO.Meters.Espi;

/// <summary>A Green Button feed's channels, and which of them a series means.</summary>
internal sealed class GreenButton : ISeriesFile
{
    /// <summary>Channels up to this <see cref="GreenButtonType.Rank"/> give the energy that was used.</summary>
    private const int WorstRankOfUse = 3;

    private readonly string file;
    private readonly List<GreenButtonChannel> channels;

    public GreenButton(string file, string text)
    {
        this.file = file;
        var feed = new GreenButtonFeed(file, text);
        channels =
        [
            .. from block in feed.Blocks
            let reading = feed.MeterReadingOf(block)
            let point = feed.UsagePointOf(reading ?? block)
            let named = feed.TypeOf(block, reading)
            let type = new GreenButtonType(named, block, point?.Number("kind"))
            group Timed(block, type) by (
                Reading: reading,
                Point: point,
                Type: type,
                Meter: MeterOf(reading ?? block),
                IsTied: named is not null
            ) into same
            let rows = same.SelectMany(timed => timed).OrderBy(row => row.Start)
            select new GreenButtonChannel(file, same.Key.Type, same.Key.Meter, [.. rows], feed.ClockOf(same.Key.Point)?.Fields)
            {
                IsUntied = feed.HasTypes && !same.Key.IsTied,
            },
        ];
        if (channels.Count == 0)
        {
            throw new BadInputException(
                file,
                1,
                "this looks like XML or HTML, but not a Green Button feed with IntervalReading elements; "
                    + "download the interval data, or save the values as CSV"
            );
        }
    }

    public IReadOnlyList<(string Key, string Heading)> Columns =>
        [.. channels.Select((channel, i) => (Invariant($"{i + 1}"), channel.Type.Heading))];

    private string[] Names => [.. Columns.Select(column => $"{column.Key} ({column.Heading})")];

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var side = TwoWay.SideCalled(keys.Column);
        if (keys.Column is { } column && side is null)
        {
            return
                int.TryParse(column.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var position)
                && position >= 1
                && position <= channels.Count
                ? channels[position - 1].Read(keys)
                : throw new BadInputException(
                    $"{file} has no column {Wording.Quote(column)}; use import, export, net, or the number of one of: {Wording.List(Names)}"
                );
        }

        var fitting = Least(Fitting(purpose), channel => Math.Max(channel.Type.Rank, WorstRankOfUse));
        var meters = fitting.Where(channel => channel.Type.Flow != Flow.Export).DistinctBy(channel => channel.Meter);
        if (meters.Count() > 1 || fitting.DistinctBy(channel => channel.Type.Commodity).Count() > 1)
        {
            throw new ChoiceException(file, "column", Names);
        }

        Readings? Of(params Flow[] flows) => One(fitting.FindAll(channel => flows.Contains(channel.Type.Flow)))?.Read(keys);
        var (import, export) = (Of(Flow.Import, Flow.Total), Of(Flow.Export));
        if ((import is null || export is null) && Of(Flow.Net) is { } net)
        {
            (import, export) = FromNet(net, import, export, side);
        }

        return TwoWay.Join(import, export, side, purpose);
    }

    /// <summary>The address that a meter's resources lie under.</summary>
    private static string? MeterOf(GreenButtonFeed.Resource part) =>
        part.Links("self")
            .Concat(part.Links("up"))
            .Select(href => href.IndexOf("/MeterReading", StringComparison.OrdinalIgnoreCase) is > 0 and var end ? href[..end] : null)
            .FirstOrDefault(meter => meter is not null);

    private static List<GreenButtonChannel> Least<T>(IEnumerable<GreenButtonChannel> some, Func<GreenButtonChannel, T> rank) =>
        [.. some.GroupBy(rank).MinBy(same => same.Key)!];

    /// <summary>Works out the direction that a feed lacks from its net channel.</summary>
    private static (Readings? Import, Readings? Export) FromNet(Readings net, Readings? import, Readings? export, TwoWay.Side? side)
    {
        Readings Made(string flow, Func<int, double> value) =>
            net with
            {
                Heading = net.Heading.Replace(" net", $" {flow}", StringComparison.Ordinal),
                Values = [.. Enumerable.Range(0, net.Values.Length).Select(row => Math.Max(0, value(row)))],
            };
        bool Matches(Readings other) => other.UnitText == net.UnitText && other.Stamps!.Clocks.SequenceEqual(net.Stamps!.Clocks);
        return (import, export, side) switch
        {
            ({ } bought, _, _) when Matches(bought) => (bought, Made("export", row => bought.Values[row] - net.Values[row])),
            (_, { } sold, _) when Matches(sold) => (Made("import", row => net.Values[row] + Math.Abs(sold.Values[row])), sold),
            (_, _, null or TwoWay.Side.Net) => (net, null),
            _ => (import ?? Made("import", row => net.Values[row]), export ?? Made("export", row => -net.Values[row])),
        };
    }

    /// <summary>Joins channels that continue one another, as where each bill has a MeterReading of its own.</summary>
    private static IEnumerable<GreenButtonChannel> Joined(IEnumerable<GreenButtonChannel> alike)
    {
        Row[] rows = [.. alike.SelectMany(channel => channel.Rows).OrderBy(row => row.Start)];
        var overlap = rows.Zip(rows.Skip(1)).Any(pair => pair.First.Start + Math.Max(1, pair.First.Length ?? 1) > pair.Second.Start);
        return overlap ? alike : [alike.First() with { Rows = rows }];
    }

    /// <summary>Of the channels in which one meter gives the same use, the one with the most detail.</summary>
    private static List<GreenButtonChannel> Best(IGrouping<string?, GreenButtonChannel> meter)
    {
        if (meter.Key is null)
        {
            return Least(meter, channel => (channel.Type.IsPart, channel.Type.Rank));
        }

        var whole = Least(meter.GroupBy(channel => channel.Type).SelectMany(Joined), channel => channel.Type.IsPart);
        var longest = whole.Max(channel => channel.End - channel.Start);
        static long Step(GreenButtonChannel channel) => RowOrder.Usual(channel.Rows.Length, row => channel.Rows[row].Length ?? 0);
        var best = Least(whole, channel => (channel.Type.IsRegister, Step(channel), channel.Type.Rank));
        return best.TrueForAll(channel => channel.End - channel.Start >= 0.9 * longest) ? best : whole;
    }

    private GreenButtonChannel? One(List<GreenButtonChannel> some) =>
        some.GroupBy(channel => channel.Meter).SelectMany(Best).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new ChoiceException(file, "column", Names),
        };

    /// <summary>The channels of the commodities that best fit a purpose.</summary>
    private List<GreenButtonChannel> Fitting(Purpose purpose)
    {
        var hasHeat = channels.Exists(channel => channel.Type.Commodity is Commodity.Steam or Commodity.Heat);
        int? Fit(Commodity commodity) =>
            (purpose, commodity) switch
            {
                (Purpose.Heat, Commodity.Gas or Commodity.Steam or Commodity.Heat) => 0,
                (Purpose.Heat, Commodity.Electricity) => 1,
                (Purpose.Load, Commodity.Cooling) when !hasHeat => 0,
                (Purpose.Heat, _) or (Purpose.Load, Commodity.Water or Commodity.Other) => null,
                (Purpose.Load, _) => 1,
                (_, Commodity.Electricity) => 0,

                // The series says how gas is given, unless it only takes the file's shape.
                (_, Commodity.Gas) => 1,
                (Purpose.Electricity, _) => null,
                _ => commodity is Commodity.Water or Commodity.Other ? 2 : 1,
            };
        return channels.FindAll(channel => Fit(channel.Type.Commodity) is not null) is { Count: > 0 } usable
            ? Least(usable, channel => Fit(channel.Type.Commodity))
            : throw new BadInputException(
                $"{file} holds no {(purpose == Purpose.Load ? "energy" : purpose.ToString().ToLowerInvariant())}, "
                    + $"only {Wording.List(Names)}; name another file, or give this one as the load that it measures"
            );
    }

    /// <summary>A block's readings, with what they leave to the block and the type filled in.</summary>
    private List<Row> Timed(GreenButtonFeed.Resource block, GreenButtonType type)
    {
        var (rows, next) = (new List<Row>(block.Rows.Count), (long?)block.Number("start"));
        foreach (var given in block.Rows)
        {
            var row = given with
            {
                Start = given.Start ?? next,
                Length = given.Length ?? type.Seconds,
                Quality = given.Quality ?? type.Quality,
            };
            rows.Add(
                row is { Start: > 0 and < 10_000_000_000, Length: null or (>= 0 and < 1_000_000_000) }
                    ? row
                    : throw new BadInputException(
                        file,
                        row.Line,
                        "this reading has no timePeriod with a start and a duration in seconds; download the feed again"
                    )
            );
            next = row.Start + row.Length;
        }

        return rows;
    }
}

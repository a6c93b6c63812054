using System.Collections;
using System.Reflection;
using Meshwatt.Domain;

namespace Meshwatt.Studies.Futures;

/// <summary>
/// The case with each number and series at its weighted mean over the futures, stage by stage.
/// What has no mean, such as a name, a count or a key that some lack, is as in the likeliest.
/// </summary>
internal sealed class MeanFuture
{
    private readonly List<Future> futures;

    private MeanFuture(IEnumerable<Future> futures) => this.futures = [.. futures.OrderByDescending(future => future.Probability)];

    public static Site Of(IReadOnlyList<Future> futures)
    {
        Stage MeanOf(Stage stage, int i) => stage with { Site = OneYear(futures.Select(each => each with { Site = each.Stages[i].Site })) };
        return OneYear(futures) with { Stages = [.. futures[0].Site.Stages.Select(MeanOf)] };
    }

    private static Site OneYear(IEnumerable<Future> futures)
    {
        var mean = new MeanFuture(futures);
        return (Site)mean.Blend(typeof(Site), [.. mean.futures.Select(future => WithOutdoors(future.Site))])! with
        {
            Time = mean.futures[0].Site.Time,
        };
    }

    /// <summary>Yields and loads are series by now. Zones alone still read the weather.</summary>
    private static Site WithOutdoors(Site site) =>
        site with
        {
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node =>
                    KeyValuePair.Create(
                        node.Key,
                        node.Value with
                        {
                            Zones = new OrderedDictionary<string, ThermalZone>(
                                node.Value.Zones.Select(zone =>
                                    KeyValuePair.Create(zone.Key, zone.Value with { OutdoorC = zone.Value.OutdoorIn(site) })
                                )
                            ),
                        }
                    )
                )
            ),
        };

    private object? Blend(Type declared, object?[] values)
    {
        if (values[0] is not { } first || Array.TrueForAll(values, first.Equals) || Array.Exists(values, value => value is null))
        {
            return values[0];
        }

        var shape = declared.IsGenericType ? declared.GetGenericTypeDefinition() : null;
        return first switch
        {
            double => futures.Zip(values, (future, value) => future.Probability * (double)value!).Sum(),
            Series => Blend([.. values.Cast<Series>()]),
            IDictionary when shape == typeof(IReadOnlyDictionary<,>) => Blend(
                declared.GenericTypeArguments,
                [.. values.Cast<IDictionary>()]
            ),
            IList when shape == typeof(IReadOnlyList<>) => Blend(declared.GenericTypeArguments[0], [.. values.Cast<IList>()]),
            _ => Array.TrueForAll(values, value => value!.GetType() == first.GetType())
            && first.GetType().GetMethod("<Clone>$") is { } clone
                ? Fill(clone.Invoke(first, null)!, values)
                : first,
        };
    }

    /// <summary>Hour by hour from each future's start, so that different years can be set side by side.</summary>
    private Series Blend(Series[] series)
    {
        var (timeline, first) = (futures[0].Site.Timeline, series[0]);
        double At(int step) =>
            first[step]
            + futures
                .Zip(series, (future, own) =>
                    future.Probability
                    * (own[step * timeline.StepMinutes / future.Site.Timeline.StepMinutes % future.Site.Timeline.Steps] - first[step])
                )
                .Sum();
        return Array.TrueForAll(series, own => own.IsConstant) ? At(0) : Series.Of(timeline.Steps, At);
    }

    private IDictionary Blend(Type[] types, IDictionary[] maps)
    {
        if (maps[0].Count == 0)
        {
            return maps[0];
        }

        var mean = (IDictionary)Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(types))!;
        foreach (var key in maps[0].Keys)
        {
            mean[key] = Blend(types[1], [.. maps.Select(map => map.Contains(key) ? map[key] : null)]);
        }

        return mean;
    }

    private IList Blend(Type item, IList[] lists)
    {
        if (Array.Exists(lists, list => list.Count != lists[0].Count))
        {
            return lists[0];
        }

        IList mean = Array.CreateInstance(item, lists[0].Count);
        for (var i = 0; i < mean.Count; i++)
        {
            mean[i] = Blend(item, [.. lists.Select(list => list[i])]);
        }

        return mean;
    }

    /// <summary>Sets a copy of a record to the means of its keys, or of all its parts where it has no keys.</summary>
    private object Fill(object record, object?[] values)
    {
        var parts = Array.FindAll(
            record.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic),
            part => part.CanWrite
        );
        foreach (
            var part in Array.FindAll(parts, part => part.GetCustomAttribute<KeyAttribute>() is not null) is [_, ..] keys ? keys : parts
        )
        {
            part.SetValue(record, Blend(part.PropertyType, [.. values.Select(part.GetValue)]));
        }

        return record;
    }
}

using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>Hosting capacity in <c>result.json</c>.</summary>
internal static class HostingJson
{
    public static void Write(ResultJsonWriter json, HostingReport hosting, Timeline timeline)
    {
        json.Object("hosting", () =>
        {
            json.Text("technology", hosting.Technology);
            json.Object("network", () => Capacity(hosting.Placed));
            json.Object("even", () => Capacity(hosting.Even));
            json.Map(
                "nodes",
                hosting.Nodes,
                node => node.Node,
                node =>
                {
                    Capacity(node.Alone);
                    json.Optional("network_kw", node.PlacedKw);
                    json.Optional("even_kw", node.EvenKw);
                }
            );
        });

        void Capacity(HostingCapacity capacity)
        {
            var limit = capacity.Limit;
            json.Number("kw", capacity.Kw);
            json.Text("limit", limit is null ? null : ResultFormat.Word(limit.Kind));
            json.Text("where", limit?.Name);
            json.Text("at", limit is null ? null : timeline.Label(limit.Step));
            json.Flag("already_broken", limit?.WasBroken ?? false);
            json.Flag("proved", capacity.IsProved);
        }
    }
}

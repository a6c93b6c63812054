namespace Meshwatt.Results;

/// <summary>Hosting capacity in <c>result.json</c>.</summary>
internal static class HostingJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
        if (result.Hosting is not { } hosting)
        {
            return;
        }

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
            json.Text("limit", limit is null ? null : ResultJsonWriter.Word(limit.Kind));
            json.Text("where", limit?.Name);
            json.Text("at", limit is null ? null : result.Site.Timeline.Label(limit.Step));
            json.Flag("already_broken", limit?.WasBroken ?? false);
            json.Flag("proved", capacity.IsProved);
        }
    }
}

namespace Meshwatt.Results;

/// <summary>The candidate branches, the transformers and their controls in <c>result.json</c>.</summary>
internal static class NetworkJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
        if (result.Site.Network.Branches.Where(branch => branch.Choice is not null).ToList() is [_, ..] candidates)
        {
            json.Map(
                "branches",
                candidates,
                branch => branch.Name,
                branch =>
                {
                    json.Flag("built", branch.Choice!.Built);
                    json.Number("kw", branch.Choice.Kw);
                    json.Number("investment", branch.Investment);
                }
            );
        }

        if (TransformerLoading.Of(result) is [_, ..] transformers)
        {
            json.Map(
                "transformers",
                transformers,
                each => each.Unit.Name,
                each =>
                {
                    json.Number("kva", each.Kva);
                    json.Number("peak_kva", each.Flow.MaxKva);
                    json.Number("peak_reverse_kva", each.Flow.MaxReverseKva);
                    json.Text("peak_at", each.Flow.MaxAt);
                    json.Number("loading", each.Loading, ResultJsonWriter.Fine);
                    json.Flag("overloaded", each.IsOverloaded);
                    json.Number("overloaded_hours", each.Flow.OverloadedHours);
                }
            );
        }
    }

    public static void Controls(ResultJsonWriter json, AcReport ac)
    {
        if (ac.Taps.Count > 0)
        {
            json.Map(
                "taps",
                ac.Taps,
                tap => tap.Name,
                tap =>
                {
                    json.Number("min_position", tap.MinPosition);
                    json.Number("max_position", tap.MaxPosition);
                    json.Number("moves", tap.Moves);
                    json.Number("hours_at_end", tap.HoursAtEnd);
                }
            );
        }

        if (ac.Shunts.Count > 0)
        {
            json.Map(
                "shunts",
                ac.Shunts,
                shunt => shunt.Name,
                shunt =>
                {
                    json.Number("hours_on", shunt.HoursOn);
                    json.Number("switchings", shunt.Switchings);
                }
            );
        }
    }
}

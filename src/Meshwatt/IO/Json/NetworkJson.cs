using Meshwatt.Domain;
using Meshwatt.Results;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt.IO.Json;

/// <summary>The candidate branches, the transformers and the exact power flow in <c>result.json</c>.</summary>
internal static class NetworkJson
{
    public static void Write(ResultJsonWriter json, Site site, AcReport? ac)
    {
        if (site.Network.Branches.Where(branch => branch.Choice is not null).ToList() is [_, ..] candidates)
        {
            json.Map(
                "branches",
                candidates,
                branch => branch.Name,
                branch =>
                    json.Fields(
                        new
                        {
                            branch.Choice!.Built,
                            branch.Choice.Kw,
                            branch.Investment,
                        }
                    )
            );
        }

        if (TransformerLoading.Of(site, ac) is [_, ..] transformers)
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
                    json.Number("loading", each.Loading, Fine);
                    json.Flag("overloaded", each.IsOverloaded);
                    json.Number("overloaded_hours", each.Flow.OverloadedHours);
                }
            );
        }
    }

    private static void Controls(ResultJsonWriter json, AcReport ac)
    {
        if (ac.Taps.Count > 0)
        {
            json.Map(
                "taps",
                ac.Taps,
                tap => tap.Name,
                tap =>
                    json.Fields(
                        new
                        {
                            tap.MinPosition,
                            tap.MaxPosition,
                            tap.Moves,
                            tap.HoursAtEnd,
                        }
                    )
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

    public static void Ac(ResultJsonWriter json, AcReport ac) => json.Object("ac", () =>
        {
            json.Flag("passed", ac.Passed);
            json.Number("min_voltage", ac.MinVoltage, Fine);
            json.Number("max_voltage", ac.MaxVoltage, Fine);
            json.Number("max_loading", ac.MaxLoading, Fine);
            json.Number("loss_kwh", ac.LossKwh);
            json.Number("max_voltage_error", ac.MaxVoltageError, Fine);
            json.Texts("findings", ac.Findings);
            json.Map(
                "buses",
                ac.Buses,
                bus => bus.Name,
                bus =>
                {
                    json.Number("min_voltage", bus.MinVoltage, Fine);
                    json.Text("min_at", bus.MinAt);
                    json.Number("max_voltage", bus.MaxVoltage, Fine);
                    json.Text("max_at", bus.MaxAt);
                }
            );
            json.Map(
                "branches",
                ac.Branches,
                branch => branch.Name,
                branch =>
                {
                    json.Number("max_kva", branch.MaxKva);
                    json.Number("max_loading", branch.MaxLoading, Fine);
                    json.Fields(
                        new
                        {
                            branch.MaxAt,
                            branch.OverloadedHours,
                            branch.LossKwh,
                        }
                    );
                }
            );
            Controls(json, ac);
        });
}

using Meshwatt.Reports.Charts;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Dispatching;

/// <summary>What an operator is told beside the schedule.</summary>
public class AdviceTests
{
    private const string Island = """
        time: {hours: 2}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t, available: [1, 0]}
        technologies:
          engine: {type: generator, unit_kw: 100, om_per_kwh: 0.3, min_load: 0.3}
          battery: {type: battery}
          pv: {type: pv, yield: 1, cost_per_kw: 1000}
        nodes:
          site: {loads: {electricity: 100}, existing: {engine: 100, pv: 150}}
        """;

    [Fact]
    public void An_island_does_not_run_on_sun_alone()
    {
        // The engine stays on through the outage, at its least load of 30 kW.
        Assert.Equal(30 * 0.3, Schedules.Run(Island).Cost.Total, 4);
        Assert.Equal(4380 * 30 * 0.3, Plans.Run("format: 1\n" + Island, SolveMethod.Whole).Cost.Total, 0.01);
    }

    [Theory]
    [InlineData("technologies.engine.min_load=0", 0)]
    [InlineData("nodes.site.existing.battery={kwh: 10, kw: 10}", 0)]
    public void A_running_source_holds_the_island(string change, double cost)
    {
        var result = Schedules.Run(Island, change);

        Assert.Empty(result.StudyWarnings);
        Assert.Equal(cost, result.Cost.Total, 4);
    }

    [Fact]
    public void Candidates_and_outage_goals_are_not_dropped_in_silence() =>
        Assert.Collection(
            Schedules
                .Run(Island, "grid.available=1", "goals.island_hours=1", "nodes.site.loads.electricity=300", "nodes.site.candidates=[pv]")
                .StudyWarnings,
            warning => Assert.Contains("No schedule was found that keeps goals.island_hours", warning, StringComparison.Ordinal),
            warning => Assert.Contains("--design", warning, StringComparison.Ordinal)
        );

    [Fact]
    public void A_failed_schedule_is_not_told_to_offer_candidates()
    {
        var bare = Assert.Throws<NoPlanException>(() => Schedules.Run(Island, "goals.reserve_kw=500"));
        var offered = Assert.Throws<NoPlanException>(() => Schedules.Run(Island, "goals.reserve_kw=500", "nodes.site.candidates=[engine]"));

        Assert.EndsWith("or add equipment under existing.", bare.Message, StringComparison.Ordinal);
        Assert.EndsWith("give its result.json as --design.", offered.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_load_on_either_carrier_is_drawn_after_them_by_what_met_it()
    {
        var result = Schedules.Run(
            """
            time: {hours: 2}
            tariffs: {t: {energy: [0.05, 0.15]}}
            grid: {tariff: t}
            fuels: {gas: {price: 0.1}}
            technologies: {boiler: {type: boiler, fuel: gas, efficiency: 1}}
            nodes:
              site: {loads: {either: 100}, existing: {boiler: 100}}
            """
        );
        var panels = new DispatchPanels(result).Places()[0].Panels;

        Assert.Equal(["Electricity", "Heat", "Load on electricity or heat"], panels.Take(3).Select(panel => panel.Title));
        Assert.Equal(["From electricity", "From heat"], panels[2].Areas.Select(area => area.Name));
    }

    [Fact]
    public void A_time_of_day_is_asked_for_in_hours() =>
        Assert.Contains(
            "write it in hours, as 18.5",
            Assert
                .Single(
                    CaseFolder.Mistakes(
                        """
                        format: 1
                        time: {hours: 24}
                        nodes:
                          site: {vehicles: {vans: {arrive: "18:30", leave: 7, need_kwh: 5, charger_kw: 7}}}
                        """
                    )
                )
                .Message,
            StringComparison.Ordinal
        );
}

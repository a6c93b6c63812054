using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class MistakeTests
{
    [Fact]
    public void Every_mistake_is_reported_once_in_the_order_of_the_file()
    {
        var problems = Mistakes(
            """
            format: 1
            fuels: {gas: {price: cheap}}
            technologies:
              store: {type: battery, cost_pr_kwh: 300, min_soc: 0.9, max_soc: 0.2}
              engine: &engine
                type: generator
                fuel: gas
                efficiency: 35
              twin: *engine
              mill: {type: watermill}
            nodes:
              a: {candidates: [engine, mill, stor]}
              b: {existing: {store: 10}}
            network:
              lines: [{from: a, to: c}, {from: a, to: a}]
            """
        );

        (int, string)[] expected =
        [
            (2, "'cheap'"),
            (4, "did you mean 'cost_per_kwh'"),
            (4, "min_soc leaves no room"),
            (8, "write 0.35 or 35%"),
            (10, "no type 'watermill'"),
            (12, "did you mean 'store'"),
            (13, "power is not known"),
            (15, "no node 'c'"),
            (15, "both 'a'"),
        ];
        Assert.Equal(expected.Select(entry => entry.Item1), problems.Select(problem => problem.Line));
        Assert.All(expected.Zip(problems), pair => Assert.Contains(pair.First.Item2, pair.Second.Message, StringComparison.Ordinal));
    }

    /// <summary>Each row is one mistake, so a second message would be noise.</summary>
    [Theory]
    [InlineData("finance.discount_rate=6", "write 0.06 or 6%")]
    [InlineData("finance.discount_rate=", "is empty")]
    [InlineData("finance={discount_rate: 0,06}", "a comma cuts '06'")]
    [InlineData("finance={discount_rate:0.06}", "space after the colon")]
    [InlineData("nodes.a.loads={electricity: 1,000}", "a comma cuts '000'")]
    [InlineData("nodes.a.loads.electricity=.nan", "finite")]
    [InlineData("nodes.a.loads.electricity=Infinity", "finite")]
    [InlineData("nodes.a.loads.electricity=1e30", "too large")]
    [InlineData("nodes.a.loads.electricity=1.5 kW", "no unit")]
    [InlineData("nodes.a.loads.electricity=[-1, -2]", "from 0 up")]
    [InlineData("nodes.a.loads.electricity=[1, 2]", "has 2 values; give 24")]
    [InlineData("nodes.a.loads.electricity={colum: x, file: x.csv}", "did you mean 'column'")]
    [InlineData("nodes.a.loads.electricity={sum: [1, -2]}", "is -1 at 2017-01-01 00:00")]
    [InlineData("nodes.a.loads.electricity={scale: 2}", "either a file or a sum")]
    [InlineData("nodes.a.loads.electricty=1", "did you mean 'electricity'")]
    [InlineData("nodes.a.roof=1", "did you mean 'roof_m2'")]
    [InlineData("nodes.a.candidates=pv", "in [ ]")]
    [InlineData("nodes.a.candidates=[pv, pv]", "twice")]
    [InlineData("nodes.a.candidates=[{pv: {max_kw: 1}}]", "without dashes")]
    [InlineData("nodes=[a, b]", "without a dash")]
    [InlineData("grid=", "grid: {}")]
    [InlineData("grid.tariff=tt", "did you mean 't'")]
    [InlineData("grid.available=0.5", "0 or 1")]
    [InlineData("grid.voltage=1.06", "outside")]
    [InlineData("grid=[{tariff: t}, {node: a}]", "two connections at 'a'")]
    [InlineData("grid=[{name: g}, {name: g, node: b}]", "already called 'g'")]
    [InlineData("time.step_minutes=7", "divides a day")]
    [InlineData("time.step_minutes=120", "5 to 60")]
    [InlineData("time.step_minutes=7.5", "whole number")]
    [InlineData("time.hours=1.5", "use 2")]
    [InlineData("time.hours=1e9", "limit")]
    [InlineData("time.start=2017-02-29", "a day that it has")]
    [InlineData("time.zone=Chicago", "did you mean 'America/Chicago'")]
    [InlineData("time.days=typcal", "did you mean 'typical'")]
    [InlineData("tariffs.t.energy=[{rate: 1, hours: [0, 17]}]", "covers Sunday 2017-01-01 17:00")]
    [InlineData("tariffs.t.energy=[{rate: 1, months: [13]}]", "1 to 12")]
    [InlineData("tariffs.t.energy=[{rate: 1, hours: [8, 9, 10]}]", "two numbers")]
    [InlineData("tariffs.t.energy=[{rate: 1, hours: [8, 8]}]", "ends where it starts")]
    [InlineData("tariffs.t.energy=[{rate: 1, days: weekday}]", "did you mean 'weekdays'")]
    [InlineData("tariffs.t.energy=[{rat: 1}]", "did you mean 'rate'")]
    [InlineData("tariffs.t.energy={rate: 1}", "must be a list")]
    [InlineData("tariffs.t.demand=[{hours: [1, 2]}]", "needs the key rate")]
    [InlineData("technologies.pv={yield: 1}", "needs the key type")]
    [InlineData("technologies.engine.fuel=coal", "no fuel 'coal'")]
    [InlineData("technologies.engine={type: generator, fuel: gas, efficency: 0.3}", "did you mean 'efficiency'")]
    [InlineData("technologies.engine.unit_kw=-1|nodes.a.candidates.engine.max_units=2", "above 0")]
    [InlineData("technologies.store.c_rate=fast|nodes.a.existing.store=10", "'fast'")]
    [InlineData("carriers={steam: {feeds: electricity}}", "cannot feed electricity")]
    [InlineData("carriers={steam: {feeds: hot}, hot: {feeds: steam}}|technologies.engine.output=steam", "circle")]
    [InlineData("carriers={steam: {feeds: haet}}|technologies.engine.output=steam", "did you mean 'heat'")]
    [InlineData("carriers={heat: {feeds: cooling}}", "built in")]
    [InlineData("network.model=dc", "did you mean 'ac'")]
    [InlineData("network.kv=null", "add kv")]
    [InlineData("network.kv=12 kV", "no unit")]
    [InlineData("network={model: transport, lines: [{from: a, to: b, amps: 100}]}", "add kv")]
    [InlineData("network.voltage=[1.05, 0.95]", "lowest and then the highest")]
    [InlineData("network.voltage=[95, 105]", "per unit")]
    [InlineData("nodes.b.kv=0.4", "use a transformer")]
    [InlineData("network.lines.0.amps=10", "keep one")]
    [InlineData("network.lines.0.r_ohm_per_km=1|network.lines.0.length_m=5", "keep one")]
    [InlineData("network.lines.0.x_ohm_per_km=1", "add length_m")]
    [InlineData("network.lines.0={}|network.lines.0.from=a", "needs the key to")]
    [InlineData("network.lines.0.name=x|network.pipes=[{name: x, from: a, to: b}]", "already called 'x'")]
    [InlineData("network.transformers=[{from: a, to: b, kva: 9, x_percent: 5%}]", "without %")]
    [InlineData("network.pipes=[{from: a, to: b, carries: electricity}]", "under lines")]
    [InlineData("network.pipes=[{from: a, to: b, loss: 100%}]", "nothing to deliver")]
    [InlineData("nodes.a.candidates.pv.max_units=2", "add unit_kw")]
    [InlineData("nodes.a.candidates.pv.max_kwh=2", "max_kw")]
    [InlineData("nodes.a.candidates.pv.max_kw=2|technologies.pv.min_kw=5", "below the min_kw")]
    [InlineData("nodes.a.candidates.engine.max_units=2|technologies.engine.min_kw=300", "less than the min_kw")]
    [InlineData("nodes.a.roof_m2=100", "add kw_per_m2")]
    [InlineData("nodes.a.roof_m2=100|technologies.pv.kw_per_m2=0.2|nodes.a.existing.pv=21", "cover 105 m²")]
    [InlineData("nodes.a.existing.pv={}", "has no size")]
    [InlineData("nodes.a.existing.pv={kww: 3}", "did you mean 'kw'")]
    [InlineData("nodes.a.existing.pv={kwh: 3}", "give its size as kw")]
    [InlineData("nodes.a.existing.pv={units: 3}", "add unit_kw")]
    [InlineData("nodes.a.existing.pv={kw: 3, initial_soc: 1}", "for storage")]
    [InlineData("nodes.a.existing.engine={kw: 150, units: 2}", "keep one")]
    [InlineData("nodes.a.existing.store={kw: 60, kwh: 100}", "gives 50 kW")]
    [InlineData("nodes.a.existing.store={kwh: 100, final_soc: 0.05}", "from 0.1 to 1")]
    [InlineData("network.lines.5.kva=1", "a list of 1")]
    [InlineData("fuels.gas.price.scale=2", "single value")]
    [InlineData("finance.discount_rate", "KEY=VALUE")]
    [InlineData("finance..x=1", "single dots")]
    [InlineData("name=[1", "not closed")]
    public void One_mistake_gives_one_message(string overrides, string words) =>
        Assert.Contains(words, Assert.Single(Mistakes(Sound, overrides.Split('|'))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_misspelt_section_does_not_make_its_names_unknown() =>
        Assert.Contains(
            "did you mean 'technologies'",
            Assert.Single(Mistakes(Sound.Replace("technologies", "technologis", StringComparison.Ordinal))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_bad_key_hides_no_mistake_of_another_part()
    {
        var problems = Mistakes(Sound, "technologies.engine.efficiency=2", "technologies.other={type: generator, fuel: gas}");

        Assert.Equal(["--set technologies.engine.efficiency", "--set technologies.other"], problems.Select(problem => problem.File));
    }

    [Theory]
    [InlineData("fuels.gas.price={by_year: {1: 2}}", "by_year")]
    [InlineData("technologies.pv.cost_per_kw={by_year: {1: 2}}", "by_year")]
    public void A_value_by_year_needs_an_expansion(string change, string word) =>
        Assert.StartsWith(
            $"{word} needs the years of an expansion",
            Assert.Single(Mistakes(Sound, change)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("tariffs.t.energy=12", "cents")]
    [InlineData("fuels.gas.price=0.9", "therm")]
    [InlineData("fuels.gas.co2_kg_per_kwh=181", "grams")]
    [InlineData("grid.co2_kg_per_kwh=400", "grams")]
    [InlineData("finance.co2_price_per_kg=50", "tonne")]
    [InlineData("technologies.pv.cost_per_kw=1.4", "per W")]
    [InlineData("technologies.store.cost_per_kwh=0", "costs nothing")]
    [InlineData("technologies.pv.yield=[1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1]", "UTC")]
    [InlineData("nodes.a.candidates=[pv, store]", "no node has 'engine'")]
    [InlineData("nodes.a.candidates.engine.max_kw=2", "max_units")]
    [InlineData("nodes.b.loads.electricity=300000", "in W")]
    [InlineData("nodes.b.loads.electricity=0.3", "in MW")]
    [InlineData("network.kv=480", "write 0.48")]
    [InlineData("grid.tariff=null", "electricity is free")]
    [InlineData("tariffs.t.energy=[{rate: 0.1}, {rate: 0.2, hours: [12, 18]}]", "never applies")]
    [InlineData("tariffs.t.demand=[{rate: 9, hours: [8.5, 18]}]", "inside a step")]
    [InlineData("time.holidays=[2024-07-04]", "none of the holidays")]
    [InlineData("fuels.gass.price=0.05", "did you mean 'gas'")]
    public void A_likely_slip_gives_one_warning(string change, string words) =>
        Assert.Contains(words, Assert.Single(Parse(Sound, change).Warnings).Message, StringComparison.Ordinal);

    [Fact]
    public void Prices_in_a_small_currency_are_no_slip() =>
        Assert.Empty(Parse(Sound, "currency=JPY", "tariffs.t.energy=25", "fuels.gas.price=9").Warnings);
}

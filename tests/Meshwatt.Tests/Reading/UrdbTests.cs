using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.IO.Urdb;
using Meshwatt.Tests.Economics;

namespace Meshwatt.Tests.Reading;

public sealed class UrdbTests : IDisposable
{
    private const string January = "start: 2017-01-01, hours: 744";
    private const string Flat = """ "energyratestructure": [[{"rate": 0.1}]] """;

    private const string Versions = """
        [{"label": "a1", "name": "Small", "utility": "North", "startdate": "2016-01-01T00:00:00Z", "enddate": "2017-01-01T00:00:00Z", "energyratestructure": [[{"rate": 1}]]},
         {"label": "a2", "name": "Small", "utility": "North", "startdate": 1483257600, "energyratestructure": [[{"rate": 2}]]},
         {"_id": {"$oid": "b1"}, "rateName": "Small farm", "utilityName": "South", "effectiveDate": {"$date": 1514764800000}, "energyRateStrux": [{"energyRateTiers": [{"rate": 3}]}]}]
        """;

    private readonly CaseFolder folder = new();

    public static TheoryData<string> PublicFiles =>
        [
            "sce_tou8_d",
            "fpl_gsld1",
            "sce_tou8_b_2015_2019",
            "pge_b19",
            "pge_e19",
            "peco_gs_ht_coincident",
            "pge_e20_ratchet",
            "pge_e1_daily_tiers",
            "consumers_rsp_sell",
            "south_central_lp1_kwh_per_kw",
            "sam_urdbv7",
            "urdb_bulk_34_rates",
            "coned_residential",
        ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{R}")]
    [InlineData("[{R}]")]
    [InlineData("{\"items\": [{R}]}")]
    [InlineData("{\"Scenario\": {\"Site\": {\"ElectricTariff\": {\"urdb_response\": {R}}}}}")]
    [InlineData("\"{\\\"energyratestructure\\\": [[{\\\"rate\\\": \\\"0.1\\\"}]]}\"")]
    [InlineData("{\"energyRateStrux\": [{\"energyRateTiers\": [{\"rate\": 0.07, \"adj\": 0.03},]}], \"minCharge\": null}")]
    public void Every_wrapping_gives_the_same_rate(string json)
    {
        var text = json.Replace("{R}", $"{{{Flat}}}", StringComparison.Ordinal);
        var site = Read(text);

        Assert.True(UrdbFacts.Recognises(text));
        Assert.Equal(74.4, site.Bill(_ => 1, Schedule.Horizon).Total, 1e-9);
        Assert.Empty(site.Warnings);
    }

    [Theory]
    [InlineData("label: A2", 2)]
    [InlineData("name: south", 3)]
    [InlineData("date: 2016-06-01", 1)]
    [InlineData("date: 2017-01-01", 2)]
    [InlineData("name: small, date: 2019-01-01", 2)]
    public void A_rate_is_chosen_by_label_name_or_date(string choice, double price) =>
        Assert.Equal(price, Read(Versions, $"urdb: {{file: x.json, {choice}}}").Tariffs["t"].Energy.PerKwh[0]);

    [Theory]
    [InlineData("urdb: x.json", "holds 3 rates")]
    [InlineData("urdb: {file: x.json, date: 2019-01-01}", "2 rates")]
    [InlineData("urdb: {file: x.json, label: c}", "no rate")]
    public void Without_a_clear_choice_the_rates_are_listed(string keys, string message)
    {
        var problem = Mistake(Versions, keys);

        Assert.Equal(("case.yaml", 4), (problem.File, problem.Line));
        Assert.All([message, "South: Small farm (from 2018-01-01, label b1)"], part =>
            Assert.Contains(part, problem.Message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_choice_by_date_needs_dates_that_can_be_read() =>
        Assert.Contains(
            "'01/02/2016'",
            Mistake(
                Versions.Replace("2016-01-01T00:00:00Z", "01/02/2016", StringComparison.Ordinal),
                "urdb: {file: x.json, date: 2016-06-01}"
            ).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("kWh", (100 * 0.1) + (200 * 0.2) + (1188 * 0.3))]
    [InlineData("kWh daily", 1488 * 0.1)]
    [InlineData("kWh/kW", (200 * 0.1) + (400 * 0.2) + (888 * 0.3))]
    public void Max_is_a_tiers_upper_edge_in_its_unit(string unit, double expected) =>
        Assert.Equal(
            expected,
            Read(
                    $$"""{"energyratestructure": [[{"max": 100, "rate": 0.1, "unit": "{{unit}}"}, {"max": 300, "rate": 0.2, "unit": "{{unit}}"}, {"max": 1e38, "rate": 0.3}]]}"""
                )
                .Bill(_ => 2, Schedule.Horizon)
                .Total,
            1e-9
        );

    [Theory]
    [InlineData("")]
    [InlineData(""", "flatdemandstructure": [[{"rate": 5}], [{"rate": 0}]], "flatdemandmonths": [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1] """)]
    public void A_look_back_widens_tiers_per_kw_in_months_without_a_demand_charge(string demand)
    {
        var json = $$"""
            {"energyratestructure": [[{"max": 100, "unit": "kWh/kW", "rate": 1}, {"rate": 0}]], "lookbackpercent": 0.5, "lookbackrange": 11{{demand}}}
            """;
        var site = Read(json, time: "start: 2017-01-01");

        Assert.Equal(100 * (8 + (11 * 4)), site.Bill(time => time.Month == 1 ? 8 : 1, Schedule.Horizon).Energy, 1e-9);
        Assert.Empty(site.Warnings);
    }

    /// <summary>
    /// July of the System Advisor Model's test of kWh per kW, whose tiers hold 3,000, 7,000, 121,603.13, 131,603.13 and 120,963.36 kWh.
    /// </summary>
    [Fact]
    public void Steps_inside_a_block_are_billed_as_in_sam()
    {
        const double Peak = 131_603.13 / 200,
            Kwh = (2 * 131_603.13) + 120_963.36;
        var site = Read(
            """
            {"fixedchargefirstmeter": 21, "energyratestructure": [[{"max": 200, "unit": "kWh/kW", "adj": 0.031718},
              {"max": 3000, "unit": "kWh", "rate": 0.132655}, {"max": 10000, "unit": "kWh", "rate": 0.120303},
              {"max": 200000, "unit": "kWh", "rate": 0.102607}, {"unit": "kWh", "rate": 0.079109},
              {"max": 400, "unit": "kWh/kW", "rate": 0.013627}, {"max": 600, "unit": "kWh/kW", "rate": 0.010275}, {"unit": "kWh/kW", "rate": 0.00771}]]}
            """
        );

        Assert.Equal(16_774.68, site.Bill([Peak, .. Enumerable.Repeat((Kwh - Peak) / 743, 743)]).Total, 0.01);
        Assert.Empty(site.Warnings);
    }

    /// <summary>January at 2 kW has 1,488 kWh. Each tier is its max, its unit and its rate.</summary>
    [Theory]
    [InlineData("100 kWh 4, 200 kWh/kW 2, 1e38 kWh 1", (100 * 4) + (300 * 2) + 1088)]
    [InlineData("900 kWh 4, 200 kWh/kW 2, 1e38 kWh/kW 1", (400 * 4) + 1088)]
    [InlineData("100 kWh/kW 8, 500 kWh/kW 0, 600 kWh 4, 1e38 kWh 2, 1e38 kWh/kW 1", (200 * 8) + (400 * 4) + (400 * 2) + 488)]
    [InlineData("100 kWh/kW 8, 500 kWh/kW 0, 150 kWh 4, 1e38 kWh 2, 1e38 kWh/kW 1", (200 * 8) + (800 * 2) + 488)]
    [InlineData("100 kWh/kW 8, 1e38 kWh/kW 0, 600 kWh 4, 1e38 kWh 2", (200 * 8) + (400 * 4) + (888 * 2))]
    public void A_step_stays_within_its_block(string tiers, double expected)
    {
        var json = tiers
            .Split(", ")
            .Select(tier => tier.Split(' '))
            .Select(tier => $$"""{"max": {{tier[0]}}, "unit": "{{tier[1]}}", "rate": {{tier[2]}}}""");

        Assert.Equal(
            expected,
            Read($$"""{"energyratestructure": [[{{string.Join(',', json)}}]]}""").Bill(_ => 2, Schedule.Horizon).Total,
            1e-9
        );
    }

    [Fact]
    public void Schedules_pick_periods_and_a_holiday_is_a_weekend()
    {
        // Monday 2 January is the holiday, and Tuesday has six dear hours.
        static string Table(Func<int, int> period) =>
            $"[{string.Join(',', Enumerable.Repeat($"[{string.Join(',', Enumerable.Range(0, 24).Select(period))}]", 12))}]";
        var (weekday, weekend) = (Table(hour => hour is >= 12 and < 18 ? 1 : 0), Table(_ => 0));
        var json = $$"""
            {"energyratestructure": [[{"rate": 1}], [{"rate": 10}]], "energyweekdayschedule": {{weekday}}, "energyweekendschedule": {{weekend}},
             "demandratestructure": [[{"rate": 0}], [{"rate": 100}]], "demandweekdayschedule": {{weekday}}, "demandweekendschedule": {{weekend}}}
            """;
        var bill = Read(json, time: "start: 2017-01-02, hours: 48, holidays: [2017-01-02]")
            .Bill(time => time.Day == 2 ? 2 : 1, Schedule.Horizon);

        Assert.Equal((48 + 18 + 60, 100), (bill.Energy, bill.Demand));
        Assert.Contains(bill.Months[0].Lines, line => line.Label == "Demand, period 2 (weekdays 12-18)");
    }

    [Theory]
    [InlineData(""" "lookbackpercent": 0.5, "lookbackrange": 2 """, 100 + (2 * 50) + (9 * 10))]
    [InlineData(
        """ "lookbackPercent": 0.5, "lookbackMonths": [false, false, false, false, false, false, true, false, false, false, false, false] """,
        100 + (11 * 50)
    )]
    [InlineData(""" "demandratchetpercentage": [0, 0, 0, 0, 0, 50, 50, 0, 0, 0, 0, 0] """, 100 + (11 * 50))]
    public void Look_backs_apply_to_flat_demand(string fields, double expected) =>
        Assert.Equal(
            expected,
            Read($$"""{{{Flat}}, "flatdemandstructure": [[{"rate": 1}]], {{fields}}}""", time: "start: 2017-01-01")
                .Bill(time => time.Month == 7 ? 100 : 10, Schedule.Horizon)
                .Demand
        );

    [Theory]
    [InlineData(""" "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day" """, "", 74.4 + 62)]
    [InlineData(""" "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day" """, "fixed_per_month: 5", 74.4 + 5)]
    [InlineData(""" "fixedchargefirstmeter": 24, "fixedchargeunits": "$/year" """, "energy: 1", 744 + 2)]
    [InlineData(""" "fixedmonthlycharge": 9 """, "tax_share: 0.5", 1.5 * 83.4)]
    [InlineData(""" "mincharge": 3, "minchargeunits": "$/day" """, "", 93)]
    [InlineData(""" "annualmincharge": 1200 """, "", 100)]
    [InlineData(""" "fueladjustmentsmonthly": [0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] """, "", 148.8)]
    [InlineData(""" "coincidentratestructure": [[{"rate": 7}]] """, "", 74.4 + 7)]
    [InlineData(""" "flatdemandstructure": [[{"rate": 7.457}]], "flatdemandunit": "hp" """, "", 74.4 + 10)]
    [InlineData(""" "flatdemandstructure": "broken" """, "demand: []", 74.4)]
    public void Fields_are_billed_unless_a_key_beside_the_file_replaces_them(string fields, string keys, double expected) =>
        Assert.Equal(expected, Read($"{{{Flat}, {fields}}}", $"urdb: x.json, {keys}").Bill(_ => 1, Schedule.Horizon).Total, 1e-9);

    [Theory]
    [InlineData("", "", "", "no export")]
    [InlineData("", "Net Metering", "", "net metering, for renewables only")]
    [InlineData("", "Net Metering", "export_from: any", "net metering")]
    [InlineData("", "Net Metering", "export: 0.02", "export earns 0.02, for renewables only")]
    [InlineData("", "Net Metering", "net_metering: null", "no export")]
    [InlineData(", \"sell\": 0.04", "Net Metering", "", "net metering, surplus earns 0.04, for renewables only")]
    [InlineData(", \"sell\": 0.04", "Net Metering", "sell_all: true", "all PV and wind output earns 0.04")]
    [InlineData(", \"sell\": 0.04", "Net Billing Instantaneous", "", "export earns 0.04, for renewables only")]
    [InlineData(", \"sell\": 0.04", "", "", "export earns 0.04, for renewables only")]
    [InlineData(", \"sell\": 0.04", "Buy All Sell All", "", "all PV and wind output earns 0.04")]
    public void Exports_follow_dgrules_or_else_the_sell_rates(string sell, string rule, string keys, string words) =>
        Assert.EndsWith(
            "; " + words,
            TariffWords.Line(
                Read($$"""{"energyratestructure": [[{"rate": 0.1{{sell}}}]], "dgrules": "{{rule}}"}""", $"urdb: x.json, {keys}").Tariffs[
                    "t"
                ]
            ),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(""" "demandreactivepowercharge": 0.5 """, "demandreactivepowercharge")]
    [InlineData(""" "someNewCharge": [[{"rate": 1}]] """, "someNewCharge")]
    [InlineData(""" "demandattrs": [{"TOU-summer": "2"}, {"Power factor": "0.1"}] """, "demandattrs ('Power factor')")]
    [InlineData(""" "flatdemandstructure": [[{"rate": 1}]], "flatdemandunit": "kVA" """, "kVA")]
    [InlineData(""" "lookbackpercent": 0.5, "lookbackrange": 3 """, "lookbackpercent")]
    [InlineData(""" "demandwindow": 45 """, "demandwindow")]
    public void What_is_not_modelled_is_named(string fields, string named) =>
        Assert.Contains(
            named,
            Assert.Single(Read($"{{{Flat}, \"description\": \"x\", \"fixedchargeeaaddl\": 0, {fields}}}").Warnings).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("{\"eiaid\": 1,\n\"energyratestructure\": [[{\"rate\": ", 2, "not complete JSON")]
    [InlineData("{\"eiaid\": 1,\n\n\"energyratestructure\": [[{\"rate\": \"ten\"}]]}", 3, "must hold numbers")]
    [InlineData("{\"eiaid\": 1,\n\"energyratestructure\": [[{\"rate\": 1}], [{\"rate\": 2}]]}", 2, "no energyweekdayschedule")]
    [InlineData("{\"energyratestructure\": [[{\"rate\": 1}]],\n\"energyweekdayschedule\": [[0]]}", 2, "12 months")]
    [InlineData(
        "{\"flatdemandstructure\": [[{\"rate\": 1}]],\n\"flatdemandmonths\": [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}",
        2,
        "from 0 to 0"
    )]
    [InlineData(
        "{\"energyratestructure\": [[{\"rate\": 1, \"max\": 9},\n{\"rate\": 2, \"max\": 5}, {\"rate\": 3}]]}",
        2,
        "above the one before"
    )]
    [InlineData("{\"energyratestructure\": [[{\"rate\": 1, \"max\": 9, \"unit\": \"therm\"}, {\"rate\": 3}]]}", 1, "'therm'")]
    [InlineData("{\"energyratestructure\": [[0.1]]}", 1, "must hold tiers")]
    [InlineData("{\"name\": \"\\ud800\", \"energyratestructure\": [[{\"rate\": 1}]]}", 1, "escape")]
    [InlineData("{\"items\": []}", 4, "holds no URDB rate")]
    [InlineData("{\"fixedchargefirstmeter\": 5}", 4, "no energy or demand rates")]
    public void A_bad_file_is_refused_at_its_line(string json, int line, string message)
    {
        var problem = Mistake(json);

        Assert.Equal(line, problem.Line);
        Assert.Contains(message, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(PublicFiles))]
    public void Every_public_rate_is_billed_or_has_no_rates(string name)
    {
        var timeline = new Timeline(new(2017, 5, 31, 0, 0), 48, 60);
        var refused = UrdbFile.Read(Places.Shared($"data/tariffs/{name}.json"), file => file.Rates.Count(rate =>
            {
                if (rate.Record["energyratestructure"] is null)
                {
                    Assert.Contains(
                        "no energy or demand rates",
                        Assert.Throws<IO.BadInputException>(() => UrdbTariff.Read(rate, new(), new HashSet<string>(), timeline)).Message,
                        StringComparison.Ordinal
                    );
                    return true;
                }

                var bill = BillCalculator.For(
                    UrdbTariff.Read(rate, new(), new HashSet<string>(), timeline).Tariff,
                    Schedule.Horizon(timeline),
                    [.. Enumerable.Repeat(100.0, 48)]
                );

                // One record of the bulk file gives its price in cents.
                Assert.InRange(bill.Energy / 4800, 0.001, name == "urdb_bulk_34_rates" ? 4 : 0.5);
                return false;
            }));

        Assert.Equal(name == "urdb_bulk_34_rates" ? 4 : 0, refused);
    }

    [Fact]
    public void A_file_is_described_by_its_charges_or_its_rates()
    {
        var one = UrdbFacts.Describe(folder.Write("one.json", $$"""{{{Flat}}, "fixedmonthlycharge": 9, "demandreactivepowercharge": 1}"""));
        var several = UrdbFacts.Describe(folder.Write("several.json", Versions));

        Assert.Equal(["1", "one.json", "0.1 per kWh", "9 a month", "no export"], one.Facts.Select(fact => fact.Text));
        Assert.Single(one.Warnings);
        Assert.Equal((3, "North: Small (2016-01-01 to 2017-01-01, label a1)"), (several.Facts[0].Number, several.Facts[1].Text));
    }

    private Site Read(string json, string keys = "urdb: x.json", string time = January)
    {
        folder.Write("x.json", json);
        return Bills.Site(keys, time, folder.Path);
    }

    private Diagnostic Mistake(string json, string keys = "urdb: x.json") =>
        Assert.Single(Assert.Throws<CaseException>(() => Read(json, keys)).Problems);
}

using System.Text.Json;
using System.Text.Json.Serialization;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;
using NodaTime.Text;

namespace Meshwatt.IO.Saved;

/// <summary>The <c>state.json</c> that a dispatch left, perhaps with measured values written into it.</summary>
/// <param name="Time">When it holds, as outputs write a step's start.</param>
/// <param name="State">Checked against the case.</param>
internal sealed record SavedState(string Time, RunState State)
{
    public const int MaxMegabytes = 32;

    private const double Rounding = 1e-4;
    private const string Remedy = "give the state.json that `meshwatt dispatch --out` wrote for this case";

    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="file">What was saved.</param>
    /// <param name="site">The case that it is to start.</param>
    /// <exception cref="CaseException">It is no state of that case.</exception>
    public static SavedState Parse(SavedFile file, Site site)
    {
        var path = file.Path;
        try
        {
            var saved = JsonSerializer.Deserialize<Contents>(file.Text, Strict) ?? throw new BadInputException($"this is empty; {Remedy}");
            if (!LocalDatePattern.Iso.Parse(saved.Time[..Math.Min(saved.Time.Length, "2017-01-31".Length)]).Success)
            {
                throw new BadInputException($"time is {Wording.Quote(saved.Time)}; write it as 2017-01-31 18:00");
            }

            return saved.Format == ResultFormat.Revision
                ? new(saved.Time, Checked(site, saved))
                : throw new BadInputException($"this version reads states of format 1, not {saved.Format}; use a newer Meshwatt");
        }
        catch (BadInputException error)
        {
            throw new CaseException([new(path, 0, error.Message)]);
        }
        catch (JsonException error)
        {
            var where = error.Path is null or "$"
                ? "this is not a saved state, which is JSON with at least format and time"
                : $"{Wording.Quote(error.Path.TrimStart('$', '.'))} is no key of a saved state, or its value is incomplete "
                    + "or of the wrong kind (counts are written as 1, not 1.0 or \"1\")";
            throw new CaseException([new(path, (int)(error.LineNumber ?? 0) + 1, $"{where}; {Remedy}")]);
        }
    }

    private static RunState Checked(Site site, Contents saved)
    {
        static double HoursRun(KeyValuePair<string, double> unit) => Within($"hours_run of {Wording.Quote(unit.Key)}", unit.Value, 0, 1e9);
        return new()
        {
            Carried = Carried(site, saved),
            Units = saved.Units.ToDictionary(each => each.Key, each => Units(site, each.Key, each.Value)),
            HoursRun = saved.HoursRun.ToDictionary(each => each.Key, HoursRun),
            Peaks = [.. saved.Peaks.Select(peak => Peak(site, peak))],
        };
    }

    private static Dictionary<string, double> Carried(Site site, Contents saved)
    {
        var stocks = saved.StoredKwh.Select(each => Stored(site, each.Key, each.Value)).ToList();
        var carried = stocks
            .Concat(saved.FuelKwh.Select(each => Fuel(site, each.Key, each.Value)))
            .UnionBy(saved.Other.Select(each => (each.Key, Within(each.Key, each.Value, -1e15, 1e15))), each => each.Item1)
            .ToDictionary();

        // A measured charge may be less than the part of it that was scheduled to come from renewables.
        foreach (var (stock, kwh) in stocks)
        {
            var part = RunState.RenewablePartOf(stock);
            if (carried.TryGetValue(part, out var renewable))
            {
                carried[part] = Math.Clamp(renewable, 0, kwh);
            }
        }

        return carried;
    }

    private static double Within(string what, double value, double least, double most) =>
        value >= least - Rounding && value <= most + Rounding
            ? Math.Clamp(value, least, most)
            : throw new BadInputException(
                Invariant($"{what} is {value}, but the case allows from {least:0.####} to {most:0.####}; change it, or {Remedy}")
            );

    private static IEnumerable<(string Node, string Name, Technology Technology, Existing Existing)> Equipment(Site site) =>
        site.Nodes.SelectMany(node => node.Value.Existing.Select(each => (node.Key, each.Key, site.Technologies[each.Key], each.Value)));

    private static (string, double) Stored(Site site, string name, double kwh)
    {
        var found = Equipment(site).FirstOrDefault(each => RunState.NameOf(each.Node, each.Name) == name);
        if (found is not { Technology.Store: { } store, Existing.Kwh: { } size })
        {
            throw new BadInputException($"the case has no store {Wording.Quote(name)}, named as NODE.TECHNOLOGY; {Remedy}");
        }

        var (least, most) = (store.MinSoc * size, store.MaxSoc * size);
        return (RunState.StockOf(found.Node, found.Name), Within($"stored_kwh of {Wording.Quote(name)}", kwh, least, most) - least);
    }

    private static (string, double) Fuel(Site site, string name, double kwh) =>
        site.Fuels.TryGetValue(name, out var fuel)
            ? (RunState.StockOf("", name), Within($"fuel_kwh of {Wording.Quote(name)}", kwh, 0, fuel.OnSiteKwh ?? 0))
            : throw new BadInputException($"the case has no fuel {Wording.Quote(name)}; {Remedy}");

    private static UnitState Units(Site site, string name, UnitState? state)
    {
        var dot = name.LastIndexOf(".unit", StringComparison.Ordinal);
        bool IsOneOf(string node, string kind, double? units) =>
            dot > 0
            && RunState.NameOf(node, kind) == name[..dot]
            && units is > 1.5
            && Enumerable.Range(1, (int)Math.Round(units.Value)).Any(unit => RunState.NameOf(node, kind, unit) == name);

        var whole = Equipment(site).FirstOrDefault(each => RunState.NameOf(each.Node, each.Name) == name);
        var found = whole.Technology is null
            ? Equipment(site).FirstOrDefault(each => IsOneOf(each.Node, each.Name, each.Existing.Kw / each.Technology.UnitKw))
            : whole;
        if (found is not { Technology: { Rules: { } rules } technology, Existing.Kw: { } kw } || state is null)
        {
            throw new BadInputException(
                $"the case has no units {Wording.Quote(name)}, named as NODE.TECHNOLOGY, or their state is empty; {Remedy}"
            );
        }

        var (count, of) = (whole.Technology is null ? 1 : Math.Round(kw / technology.UnitKw ?? 1), $"of {Wording.Quote(name)}");
        Within($"on {of}", state.On, 0, count);
        Within($"the number of started_hours_ago {of}", state.StartedHoursAgo.Count, 0, state.On);
        Within($"the number of stopped_hours_ago {of}", state.StoppedHoursAgo.Count, 0, count - state.On);

        // Times are written to six decimals, and a step is a whole number of minutes.
        double[] Times(IEnumerable<double> hours) =>
            [.. hours.Select(ago => Math.Round(3600 * Within($"a time {of}", ago, 0, 1e6)) / 3600)];
        var running = technology.IsCommitted(site) ? state.On * (technology.UnitKw ?? kw) : kw;
        return state with
        {
            Kw =
                state.Kw is { } output ? Within($"kw {of}", output, rules.MinLoad * running, running)
                : state.On == 0 && running == 0 ? 0
                : null,
            StartedHoursAgo = Times(state.StartedHoursAgo),
            StoppedHoursAgo = Times(state.StoppedHoursAgo),
        };
    }

    private static PastPeak Peak(Site site, SavedPeak? peak)
    {
        if (
            peak is null
            || Metering.Of(site).FirstOrDefault(meter => meter.Name == peak.Meter) is not { } meter
            || peak.Rule < 0
            || peak.Rule >= site.Tariffs[meter.Tariff].Demand.Count
        )
        {
            throw new BadInputException($"a peak is for a meter or demand rule that the case does not have; remove it, or {Remedy}");
        }

        return LocalDatePattern.Iso.Parse(peak.Date) is { Success: true, Value: var date }
            ? new(peak.Meter, peak.Rule, date, Within($"the peak of {Wording.Quote(peak.Meter)}", peak.Kw, 0, 1e15))
            : throw new BadInputException($"the date of a peak is {Wording.Quote(peak.Date)}; write it as 2017-01-31");
    }

    private sealed record Contents(int Format, string Time)
    {
        public Dictionary<string, double> StoredKwh { get; init; } = [];

        public Dictionary<string, UnitState?> Units { get; init; } = [];

        public Dictionary<string, double> HoursRun { get; init; } = [];

        public Dictionary<string, double> FuelKwh { get; init; } = [];

        public List<SavedPeak?> Peaks { get; init; } = [];

        public Dictionary<string, double> Other { get; init; } = [];
    }

    private sealed record SavedPeak(string Meter, int Rule, string Date, double Kw);
}

using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Charts;

/// <summary>What a technology does, which chooses its colour and its symbol.</summary>
internal enum Role
{
    Sun,
    Wind,
    Store,
    Power,
    Heat,
    Cool,

    /// <summary>It never runs, and burns nothing.</summary>
    Unknown,
}

/// <summary>Gives each technology one colour throughout a report, suggested by what it does: blue cools, red heats, green stores.</summary>
internal sealed class Palette
{
    public const string Ink = "#17232e";
    public const string Grid = "#8296a8";
    public const string Network = "#c5cdd4";
    public const string Either = "#7a5c3e";
    public const string Alarm = "#e6007e";
    public const string Sunshine = "#f2c037";

    private static readonly string[] Sun = [Sunshine, "#f7e08b"];
    private static readonly string[] Stores = ["#3fae9a", "#8cc063", "#93d3c8"];
    private static readonly string[] Power = ["#e8914f", "#b98a63", "#f3bf98"];
    private static readonly string[] Warm = ["#c95d63", "#e3a1c1", "#9c4a73"];
    private static readonly string[] Cool = ["#62aee4", "#9583cc", "#3f74b8"];
    private static readonly string[] Mixed =
    [
        Stores[0],
        Power[0],
        Cool[1],
        Warm[0],
        Cool[0],
        Stores[1],
        Warm[1],
        Power[1],
        Cool[2],
        Stores[2],
        Sun[0],
        Power[2],
        Warm[2],
        Sun[1],
    ];

    private readonly Dictionary<string, string> colours = [];
    private readonly Dictionary<string, Role> roles = [];

    public Palette(StudyResult result)
    {
        var running = result.Columns.Where(column => column.Key.Element == Element.Device).ToLookup(column => column.Key.Name);
        foreach (var (name, technology) in result.Site.Technologies.OrderBy(entry => !running.Contains(entry.Key)))
        {
            var gives = running[name]
                .Where(column => column.Key.Quantity == Quantity.Injection && column.Values.Sum() > 0)
                .Select(column => result.Site.CarrierOf(column.Key.Carrier))
                .ToList();
            roles[name] = technology switch
            {
                { TakesRoof: true } => Role.Sun,
                { Store: not null } => Role.Store,
                { GivesElectricity: true } => technology.IsRenewable ? Role.Wind : Role.Power,
                { Burner: not null } => Role.Heat,
                _ when gives.Exists(carrier => !carrier.RemovesHeat) => Role.Heat,
                _ => gives.Count > 0 ? Role.Cool : Role.Unknown,
            };
            var family = roles[name] switch
            {
                Role.Sun => Sun,
                Role.Store => Stores,
                Role.Power or Role.Wind => Power,
                Role.Heat => Warm,
                _ => Cool,
            };
            colours[name] = family.Concat(Mixed).Except(colours.Values).FirstOrDefault(Hue(colours.Count));
        }
    }

    public string this[string technology] => colours.GetValueOrDefault(technology, Network);

    public Role RoleOf(string technology) => roles.GetValueOrDefault(technology, Role.Unknown);

    /// <summary>Colours for things that are not technologies; neighbours contrast.</summary>
    public static string Hue(int index) => Mixed[index % Mixed.Length];
}

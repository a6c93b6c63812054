using System.Text.RegularExpressions;
using Meshwatt.IO.Meters.Columns;

namespace Meshwatt.IO.Meters;

/// <summary>What the words of headings and labels mean, in the languages of the downloads that are known.</summary>
internal static partial class Headings
{
    /// <summary>Whether the text has any of the words, which are in capitals with spaces between them.</summary>
    public static bool Has(string text, string words) => Unit.WordsOf(Spaced(text)).Intersect(words.Split(' ')).Any();

    /// <summary>Parts the words of <c>readingQuality</c>.</summary>
    public static string Spaced(string text) => Humps().Replace(text, " ");

    public static bool Is(string text, string words) =>
        words.Split(' ').Contains(string.Concat(Unit.WordsOf(text).Where(word => word != "PER")));

    /// <summary>A heading's letters, without the number that a spreadsheet or pandas adds to one that comes twice.</summary>
    public static string Stem(string heading) => string.Concat(heading.Where(char.IsLetter)).ToUpperInvariant();

    public static StampMarks? Marks(string heading) =>
        Has(heading, "START STARTING BEGIN BEGINNING FROM HB VON BEGINN VAN DÉBUT DEBUT INIZIO DESDE") ? StampMarks.Start
        : Has(heading, "END ENDING UNTIL TO HE BIS ENDE TOT FIN FINE HASTA") ? StampMarks.End
        : null;

    public static bool IsTime(string heading) =>
        Has(heading, "TIME DATE TIMESTAMP DATETIME DATUM ZEIT ZEITSTEMPEL TIJD FECHA EPOCH")
        || Is(heading, "T TS DT START END FROM TO DAY");

    public static bool IsImport(string label) =>
        !IsExport(label)
        && Has(label, "IMPORT IMPORTS IMPORTED DELIVERED OFFTAKE AFNAME PRÉLÈVEMENT BEZUG NETZBEZUG CONSUMPTION USAGE PRELEVATA");

    public static bool IsExport(string label) =>
        Has(label, "EXPORT EXPORTS EXPORTED RECEIVED INJECTION INJECTIE EINSPEISUNG GENERATION IMMESSA");

    public static bool IsGas(string text) => Has(text, "GAS NATURALGAS THERM THERMS PROPANE FUEL");

    public static bool IsEnergy(string heading) =>
        Has(heading, "ENERGY USAGE CONSUMPTION VOLUME DELIVERED RECEIVED VERBRAUCH VERBRUIK CONSUMO CONSOMMATION");

    public static bool IsPrice(string heading) => Has(heading, "PRICE LBMP LMP RRP SPP PREIS PRIJS PRIX PREZZO PRECIO");

    /// <summary>Whether a column of numbers names or counts its rows.</summary>
    public static bool IsLabel(string heading) =>
        Unit.In(heading) is null
        && (
            Has(heading, "ID PTID EAN MPAN MPRN NMI ESIID PRM SERIAL ACCOUNT NUMBER CODE INDEX DURATION QUALITY STATUS FLAG UNNAMED")
            || Is(heading, "YEAR MONTH DAY HOUR HOURS MINUTE WEEKDAY STEP ROW NO TIME TIMESTAMP TIMESTEP PERIOD INTERVAL HOUROFYEAR METER")
            || RowMarks.IsFlag(heading)
        );

    /// <summary>Whether a column that comes with a meter's readings is plainly not one of them.</summary>
    public static bool IsBesideLoad(string heading) =>
        Unit.In(heading) is { } unit
            ? unit.Kind is UnitKind.Other or UnitKind.Rate
            : Has(heading, "COST COSTS PRICE TEMPERATURE TEMP VOLTAGE PF FACTOR");

    /// <summary>A whole building's use in the output of EnergyPlus, ComStock and ResStock, or a column that is called just that.</summary>
    public static bool IsTotalOf(string heading, bool isGas) =>
        Total().Match(heading) is { Success: true } match && match.Groups["gas"].Success == isGas;

    public static bool IsEnergyPlus(string heading) => EnergyPlus().IsMatch(heading);

    /// <summary>A column that EnergyPlus fills only once a month or a run, beside the hourly ones.</summary>
    public static bool IsEnergyPlusTotal(string heading) =>
        IsEnergyPlus(heading) && Has(heading[heading.LastIndexOf('(')..], "MONTHLY RUN RUNPERIOD ANNUAL");

    public static bool IsComStock(string heading) =>
        heading.StartsWith("out.", StringComparison.OrdinalIgnoreCase)
        && heading.Contains(".energy_consumption", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("(?<=[a-z]{2})(?=[A-Z][a-z])")]
    private static partial Regex Humps();

    [GeneratedRegex(
        @"^(?:out\.)?(?:electricity|(?<gas>(?:natural_?)?gas))"
            + @"(?::facility \[\w+\]\((?:hourly|timestep)\)|\.total\.energy_consumption(?:\.+kwh)?| \[\w+\])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total();

    [GeneratedRegex(
        @"\] ?\((?:hourly|timestep|daily|monthly|runperiod|annual|each call)\)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex EnergyPlus();
}

using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Meshwatt.Cli.Output;
using Meshwatt.Fitting;
using Meshwatt.IO;
using Meshwatt.IO.Meters;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Cli.Commands;

/// <summary><c>meshwatt hvac fit</c>, which reads a log and no case.</summary>
internal sealed class HvacFitCommand : Command
{
    private readonly Argument<string> file = new("LOG") { Description = "A trend log or EnergyPlus's output, as CSV or a workbook." };
    private readonly Option<string> zone = new("--zone")
    {
        HelpName = "NAME",
        Description = "The zone's name, which picks its columns where the file has several zones.",
    };
    private readonly Option<string> temperature = Column("--temperature", "the zone's temperature");
    private readonly Option<string> outdoor = Column("--outdoor", "the outdoor temperature");
    private readonly Option<string> cooling = Column("--cooling", "the cooling that the zone was given, or none");
    private readonly Option<string> heat = Column("--heat", "the heat that the zone was given, or none");
    private readonly Option<string> gains = Column("--gains", "the zone's gains, or none to fit them by hour of the day");
    private readonly Option<string[]> neighbours = new("--neighbour")
    {
        HelpName = "NAME[=COLUMN]",
        Description = "A neighbouring zone, and the column of its temperature. May be repeated.",
    };
    private readonly Option<string> unit = new("--unit")
    {
        HelpName = "UNIT",
        Description = "The unit of heat, cooling and gains, in place of the one in their headings.",
    };
    private readonly Option<bool> fahrenheit = new("--fahrenheit")
    {
        Description = "Temperatures are in °F unless their headings say otherwise.",
    };
    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "The workbook's sheet." };
    private readonly Option<StampMarks?> stamps = Choice<StampMarks>("--stamps", "What a row's time marks.");
    private readonly Option<DateOrder?> dateOrder = Choice<DateOrder>(
        "--date-order",
        "How to read 01/02/2024, where the dates do not show it."
    );
    private readonly Option<DecimalMark?> decimalMark = Choice<DecimalMark>(
        "--decimal",
        "The decimal mark, where the numbers do not show it."
    );
    private readonly Option<int?> minutes = CaseCommand.Parsed(
        "--step-minutes",
        "N",
        "The steps of the case that the regression is for. Default: 60.",
        text =>
            CaseCommand.ParseNumber(text) is >= 5 and <= 60 and var value && 60 % value == 0 && value % 1 == 0 ? (int)value : (int?)null,
        "5, 10, 15, 20, 30 or 60"
    );
    private readonly Option<string> folder = new("--out")
    {
        HelpName = "DIR",
        Description = "Write result.json, physical.yaml and regression.yaml to this folder.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };

    public HvacFitCommand(Terminal terminal)
        : base("fit", "Learn a zone from a trend log, and write it as YAML for a case.")
    {
        Arguments.Add(file);
        foreach (
            var option in (Option[])
                [
                    zone,
                    temperature,
                    outdoor,
                    cooling,
                    heat,
                    gains,
                    neighbours,
                    unit,
                    fahrenheit,
                    sheet,
                    stamps,
                    dateOrder,
                    decimalMark,
                    minutes,
                    folder,
                    json,
                ]
        )
        {
            Options.Add(option);
        }

        Options.Add(new HelpOption { Action = new HelpWithoutCase() });
        SetAction(parsed =>
        {
            var output = parsed.GetValue(folder) is { } place ? new OutFolder(place, parsed, terminal) : null;
            return output?.During(() => Publish(parsed, terminal, output)) ?? Publish(parsed, terminal, null);
        });
    }

    private static Option<string> Column(string name, string what) =>
        new(name) { HelpName = "COLUMN", Description = $"The heading or position of {what}." };

    private static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().ToDictionary(value => ResultFormat.Word(value).Replace('_', '-'), value => (T?)value);
        return CaseCommand.Parsed(
            name,
            string.Join('|', words.Keys),
            description,
            words.GetValueOrDefault,
            string.Join(" or ", words.Keys)
        );
    }

    private int Publish(ParseResult parsed, Terminal terminal, OutFolder? output)
    {
        var report = new FitReadout(Fit(parsed), parsed.GetValue(zone) ?? "zone").Result();
        var files = Report.Files(report);
        if (parsed.GetValue(folder) is { } place)
        {
            OutputFile.CheckFolder(place, files.Select(each => each.Name));
        }

        var written = output?.Replace(files.Select(each => new OutFile(each.Name, writer => each.WriteTo(writer.BaseStream))));
        if (parsed.GetValue(json))
        {
            terminal.Output.Write(report.ToJson());
            return ExitCode.Answer;
        }

        terminal.Print([.. PlainText.Lines(Report.Summary(report)), "", "Paste one model under the zone's node, and add its band:"]);
        terminal.Print(files.Skip(1).SelectMany(model => (string[])["", $"# {model.Name}", .. model.ToText().TrimEnd().Split('\n')]));
        terminal.Print(written is null ? [] : ["", $"Wrote {Reports.Documents.Wording.List(written)}."]);
        return ExitCode.Answer;
    }

    private ZoneFit Fit(ParseResult parsed)
    {
        var keys = new ReadingKeys
        {
            File = parsed.GetRequiredValue(file),
            Sheet = parsed.GetValue(sheet),
            Stamps = parsed.GetValue(stamps),
            DateOrder = parsed.GetValue(dateOrder),
            Decimal = parsed.GetValue(decimalMark),
        };
        var columns = new TrendColumns
        {
            Zone = parsed.GetValue(zone),
            Temperature = parsed.GetValue(temperature),
            Outdoor = parsed.GetValue(outdoor),
            Cooling = parsed.GetValue(cooling),
            Heat = parsed.GetValue(heat),
            Gains = parsed.GetValue(gains),
            Neighbours =
            [
                .. (parsed.GetValue(neighbours) ?? [])
                    .Select(text => text.Split('=', 2))
                    .Select(parts => (parts[0], parts.ElementAtOrDefault(1))),
            ],
            Unit = parsed.GetValue(unit),
            IsFahrenheit = parsed.GetValue(fahrenheit),
        };
        if (
            columns.Neighbours.Select(other => other.Name).Append(columns.Zone ?? "zone").ToList() is var names
            && (names.Distinct().Count() < names.Count || names.Exists(string.IsNullOrWhiteSpace))
        )
        {
            throw new UsageException(
                "the zone and each --neighbour need names of their own, as in --zone east --neighbour core=core_temp."
            );
        }

        try
        {
            return new(TrendLogFile.Read(keys, columns), parsed.GetValue(minutes) ?? 60);
        }
        catch (BadInputException error)
        {
            // The readers give their remedies as keys of a case.
            var problem = error.Diagnostic ?? new(keys.File, 0, error.Message);
            var message = ((string[])["date_order", "decimal", "sheet", "stamps"]).Aggregate(problem.Message, (text, key) =>
                text.Replace($"{key}: ", $"--{key.Replace('_', '-')} ", StringComparison.Ordinal)
            );
            throw new CaseException([problem with { Message = message.Replace(" beside the file", "", StringComparison.Ordinal) }]);
        }
    }

    /// <summary>The usual help would show the argument of <c>hvac</c> as one of this command's.</summary>
    private sealed class HelpWithoutCase : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            foreach (var parent in parseResult.CommandResult.Command.Parents.OfType<Command>())
            {
                parent.Arguments.Clear();
            }

            return new HelpAction().Invoke(parseResult);
        }
    }
}

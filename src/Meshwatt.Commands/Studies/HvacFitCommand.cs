using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO;
using Meshwatt.IO.Meters;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Commands.Studies;

/// <summary><c>meshwatt hvac fit</c>, which reads a log and no case.</summary>
internal static class HvacFitCommand
{
    private static readonly CommandOption<string> Zone = Define.Text(
        "zone",
        "NAME",
        "The zone's name, which picks its columns where the file has several zones."
    );
    private static readonly CommandOption<string> Temperature = Column("temperature", "the zone's temperature");
    private static readonly CommandOption<string> Outdoor = Column("outdoor", "the outdoor temperature");
    private static readonly CommandOption<string> Cooling = Column("cooling", "the cooling that the zone was given, or none");
    private static readonly CommandOption<string> Heat = Column("heat", "the heat that the zone was given, or none");
    private static readonly CommandOption<string> Gains = Column("gains", "the zone's gains, or none to fit them by hour of the day");
    private static readonly CommandOption<string[]> Neighbours = Define.Keys(
        "neighbour",
        "NAME[=COLUMN]",
        "A neighbouring zone, and the column of its temperature. May be repeated."
    );
    private static readonly CommandOption<string> Unit = Define.Text(
        "unit",
        "UNIT",
        "The unit of heat, cooling and gains, in place of the one in their headings."
    );
    private static readonly CommandOption<bool> Fahrenheit = Define.Flag(
        "fahrenheit",
        "Temperatures are in °F unless their headings say otherwise."
    );
    private static readonly CommandOption<string> Sheet = Define.Text("sheet", "NAME", "The workbook's sheet.");
    private static readonly CommandOption<StampMarks?> Stamps = Define.Choice<StampMarks>("stamps", "What a row's time marks.");
    private static readonly CommandOption<DateOrder?> Dates = Define.Choice<DateOrder>(
        "date-order",
        "How to read 01/02/2024, where the dates do not show it."
    );
    private static readonly CommandOption<DecimalMark?> Mark = Define.Choice<DecimalMark>(
        "decimal",
        "The decimal mark, where the numbers do not show it."
    );
    private static readonly CommandOption<double?> Minutes = Define.Number(
        "step-minutes",
        "N",
        "The steps of the case that the regression is for. Default: 60.",
        minutes => minutes >= 5 && double.IsInteger(minutes) && 60 % minutes == 0,
        "5, 10, 15, 20, 30 or 60"
    );
    private static readonly CommandOption<string> Out = Define.Text(
        "out",
        "DIR",
        "Write result.json, physical.yaml and regression.yaml to this folder."
    );

    public static Command Create(Terminal terminal)
    {
        var log = new Argument<string>("LOG") { Description = "A trend log or EnergyPlus's output, as CSV or a workbook." };
        var command = new Command("fit", "Learn a zone from a trend log, and write it as YAML for a case.") { log };
        CommandOption[] columns = [Zone, Temperature, Outdoor, Cooling, Heat, Gains, Neighbours];
        CommandOption[] reading = [Unit, Fahrenheit, Sheet, Stamps, Dates, Mark];
        Given.Bind(command, [.. columns, .. reading, Minutes, Out, CommonOptions.Json], given =>
        {
            var output = given.Get(Out) is { } folder ? new OutFolder(folder, given, terminal) : null;
            return output?.During(() => Publish(given, terminal, output)) ?? Publish(given, terminal, null);
        });
        command.Options.Add(new HelpOption { Action = new HelpWithoutCase() });
        return command;
    }

    private static CommandOption<string> Column(string name, string what) =>
        Define.Text(name, "COLUMN", $"The heading or position of {what}.");

    private static int Publish(Given given, Terminal terminal, OutFolder? output)
    {
        var fit = Planner.FitZone(given.Arguments[0], Asked(given));
        var files = Report.Files(fit);
        if (given.Get(Out) is { } folder)
        {
            OutputFile.CheckFolder(folder, files.Select(file => file.Name));
        }

        var written = output?.Replace(files.Select(OutFile.Of));
        if (given.Get(CommonOptions.Json))
        {
            terminal.Output.Write(fit.ToJson());
            return ExitCode.Answer;
        }

        terminal.Print([.. PlainText.Lines(Report.Summary(fit)), "", "Paste one model under the zone's node, and add its band:"]);
        foreach (var model in files.Skip(1))
        {
            terminal.Print(["", $"# {model.Name}", .. model.ToText().TrimEnd().Split('\n')]);
        }

        terminal.Print(written is null ? [] : ["", $"Wrote {Reports.Documents.Wording.List(written)}."]);
        return ExitCode.Answer;
    }

    private static ZoneFitOptions Asked(Given given)
    {
        var neighbours = (given.Get(Neighbours) ?? []).Select(text => text.Split('=', 2));
        var usual = new ZoneFitOptions();
        return new()
        {
            Zone = given.Get(Zone),
            Temperature = given.Get(Temperature),
            Outdoor = given.Get(Outdoor),
            Cooling = given.Get(Cooling),
            Heat = given.Get(Heat),
            Gains = given.Get(Gains),
            Neighbours = [.. neighbours.Select(parts => (parts[0], parts.ElementAtOrDefault(1)))],
            Unit = given.Get(Unit),
            Fahrenheit = given.Get(Fahrenheit),
            Sheet = given.Get(Sheet),
            Stamps = given.Get(Stamps),
            DateOrder = given.Get(Dates),
            DecimalMark = given.Get(Mark),
            StepMinutes = (int?)given.Get(Minutes) ?? usual.StepMinutes,
        };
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

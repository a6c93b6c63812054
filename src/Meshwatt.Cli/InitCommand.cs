using System.CommandLine;
using Meshwatt.Commands;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO.Cases;
using NodaTime;

namespace Meshwatt.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("CASE") { Description = "The file to write, such as site.yaml. It must not exist." };
        var files = new Argument<string[]>("FILES")
        {
            Description = "A meter, a tariff and a weather file, in any order, in place of the options.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var meter = new Option<string>("--meter")
        {
            HelpName = "FILE",
            Description = "The site's electricity: a utility's download, a workbook or a CSV file.",
        };
        var tariff = new Option<string>("--tariff") { HelpName = "FILE", Description = "A URDB rate, in JSON." };
        var weather = new Option<string>("--weather") { HelpName = "FILE", Description = "An EPW, TMY3, NSRDB or PVGIS file, for PV." };
        var zone = new Option<string>("--zone")
        {
            HelpName = "ZONE",
            Description = "The site's time zone, such as America/Chicago. Default: the one that the files show, if any.",
        };
        var rate = new Option<string>("--rate") { HelpName = "LABEL|DATE", Description = "Which rate, where the tariff file has several." };
        var keys = new Option<string[]>("--set")
        {
            HelpName = "KEY=VALUE",
            Arity = ArgumentArity.OneOrMore,
            Description = "A key that says how to read the meter file, as in unit=kWh. May be repeated.",
        };
        var command = new Command("init", "Write a commented case to start from, with your own files if you name them.")
        {
            file,
            files,
            meter,
            tariff,
            weather,
            zone,
            rate,
            keys,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.Exists(path))
            {
                throw new UsageException($"{path} already exists, and init never overwrites; name a new file first, such as site.yaml.");
            }

            var kinds = (parsed.GetValue(files) ?? []).ToLookup(KindOf);
            string? One(FileKind kind, Option<string> option) =>
                kinds[kind].Append(parsed.GetValue(option)).OfType<string>().ToList() switch
                {
                    [] => null,
                    [var only] when KindOf(only) is var found => found == kind
                        ? only
                        : throw new UsageException(
                            $"{option.Name} names {only}, which is a {Word(found)} file; see what it holds with meshwatt check."
                        ),
                    var several => throw new UsageException(
                        $"{several[0]} and {several[1]} are both {Word(kind)} files; give init one, and add the other to the case afterwards."
                    ),
                };
            var draft = new CaseDraft(path)
            {
                Meter = One(FileKind.Series, meter),
                Tariff = One(FileKind.Tariff, tariff),
                Weather = One(FileKind.Weather, weather),
                MeterKeys = parsed.GetValue(keys) ?? [],
                Rate = parsed.GetValue(rate),
                Zone = parsed.GetValue(zone) is not { } id
                    ? null
                    : DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
                        ?? throw new UsageException($"--zone cannot be '{id}'; give an IANA time zone, such as America/Chicago."),
            };
            return Init(draft, terminal);
        });
        return command;
    }

    private static string Word(FileKind kind) => kind == FileKind.Series ? "meter" : kind.ToString().ToLowerInvariant();

    private static FileKind KindOf(string path) =>
        !File.Exists(path) ? throw new UsageException($"there is no file {path}; check the path.")
        : DataFile.KindOf(path) is var kind and not (FileKind.Case or FileKind.Network) ? kind
        : throw new UsageException(
            $"{path} is not a meter, tariff or weather file that can be read; see what it holds with meshwatt check."
        );

    private static int Init(CaseDraft draft, Terminal terminal)
    {
        var hasFiles = (draft.Meter ?? draft.Tariff ?? draft.Weather) is not null;
        var idle =
            draft is { Meter: null, MeterKeys: [_, ..] } ? "--set describes a meter file"
            : draft is { Tariff: null, Rate: not null } ? "--rate chooses from a tariff file"
            : !hasFiles && draft.Zone is not null ? "--zone is for a case made from files"
            : null;
        if (idle is not null)
        {
            throw new UsageException($"{idle}; name one, or remove the option.");
        }

        var (text, notes) = hasFiles ? FromFiles(draft) : (Starter(), []);
        OutputFile.Write(draft.Path, writer => writer.Write(text), overwrite: false);
        terminal.Print([
            .. notes,
            $"Wrote {draft.Path}. Plan it with: meshwatt plan {(draft.Path.Contains(' ', StringComparison.Ordinal) ? $"\"{draft.Path}\"" : draft.Path)} --out results",
        ]);
        return ExitCode.Answer;
    }

    private static (string Text, string[] Notes) FromFiles(CaseDraft draft)
    {
        try
        {
            var (text, site, guesses) = draft.Write();
            return (
                text,
                [
                    .. site.FilesRead.Select(read => $"Read {read.File}: {read.How}."),
                    .. guesses,
                    .. site.Warnings.Select(warning => $"Warning: {warning}"),
                ]
            );
        }
        catch (CaseException error)
        {
            // The lines of a case that was not written would mean nothing.
            throw new CaseException([
                .. error.Problems.Select(problem => problem.File == draft.Path ? new("meshwatt", 0, problem.Message) : problem),
                new(
                    "meshwatt",
                    0,
                    $"{draft.Path} was not written. To init, give a key of the meter file as --set KEY=VALUE, time.zone as --zone, and a rate's label or date as --rate."
                ),
            ]);
        }
    }

    private static string Starter()
    {
        using var template = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!);
        return template.ReadToEnd();
    }
}

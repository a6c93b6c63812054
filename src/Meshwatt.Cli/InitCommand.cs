using System.CommandLine;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;
using NodaTime;

namespace Meshwatt.Cli;

internal static class InitCommand
{
    private static readonly CommandOption<string> Meter = Define.Text(
        "meter",
        "FILE",
        "The site's electricity: a utility's download, a workbook or a CSV file."
    );
    private static readonly CommandOption<string> Tariff = Define.Text("tariff", "FILE", "A URDB rate, in JSON.");
    private static readonly CommandOption<string> Weather = Define.Text("weather", "FILE", "An EPW, TMY3, NSRDB or PVGIS file, for PV.");
    private static readonly CommandOption<string> Zone = Define.Text(
        "zone",
        "ZONE",
        "The site's time zone, such as America/Chicago. Default: the one that the files show, if any."
    );
    private static readonly CommandOption<string> Rate = Define.Text(
        "rate",
        "LABEL|DATE",
        "Which rate, where the tariff file has several."
    );
    private static readonly CommandOption<string[]> Keys = Define.Keys(
        "set",
        "KEY=VALUE",
        "A key that says how to read the meter file, as in unit=kWh. May be repeated."
    );

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("CASE") { Description = "The file to write, such as site.yaml. It must not exist." };
        var files = new Argument<string[]>("FILES")
        {
            Description = "A meter, a tariff and a weather file, in any order, in place of the options.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command("init", "Write a commented case to start from, with your own files if you name them.") { file, files };
        return Given.Bind(command, [Meter, Tariff, Weather, Zone, Rate, Keys], given => Init(Asked(given), terminal));
    }

    private static CaseDraft Asked(Given given)
    {
        var path = given.Arguments[0];
        if (Path.Exists(path))
        {
            throw new UsageException($"{path} already exists, and init never overwrites; name a new file first, such as site.yaml.");
        }

        var kinds = given.Arguments.Skip(1).ToLookup(KindOf);
        string? Named(FileKind kind, CommandOption<string> option) =>
            One(kind, option, [.. kinds[kind].Append(given.Get(option)).OfType<string>()]);
        return new(path)
        {
            Meter = Named(FileKind.Series, Meter),
            Tariff = Named(FileKind.Tariff, Tariff),
            Weather = Named(FileKind.Weather, Weather),
            MeterKeys = given.Get(Keys) ?? [],
            Rate = given.Get(Rate),
            Zone = given.Get(Zone) is { } id ? ZoneOf(id) : null,
        };
    }

    private static string? One(FileKind kind, CommandOption option, List<string> files)
    {
        if (files is [var first, var second, ..])
        {
            throw new UsageException(
                $"{first} and {second} are both {Word(kind)} files; give init one, and add the other to the case afterwards."
            );
        }

        if (files is [var only] && KindOf(only) is var found && found != kind)
        {
            throw new UsageException($"{option.Flag} names {only}, which is a {Word(found)} file; see what it holds with meshwatt check.");
        }

        return files.FirstOrDefault();
    }

    private static DateTimeZone ZoneOf(string id) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(id)
        ?? throw new UsageException($"--zone cannot be '{id}'; give an IANA time zone, such as America/Chicago.");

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
        var typed = draft.Path.Contains(' ', StringComparison.Ordinal) ? $"\"{draft.Path}\"" : draft.Path;
        terminal.Print([.. notes, $"Wrote {draft.Path}. Plan it with: meshwatt plan {typed} --out results"]);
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
                    $"{draft.Path} was not written. To init, give a key of the meter file as --set KEY=VALUE, "
                        + "time.zone as --zone, and a rate's label or date as --rate."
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

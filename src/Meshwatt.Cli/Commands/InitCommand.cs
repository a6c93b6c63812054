using System.CommandLine;

namespace Meshwatt.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("CASE") { Description = "The file to write, such as site.yaml. It must not exist." };
        var command = new Command("init", "Write a commented case to start from.") { file };
        command.SetAction(parsed => Init(parsed.GetRequiredValue(file), terminal));
        return command;
    }

    private static int Init(string path, Terminal terminal)
    {
        if (Path.Exists(path))
        {
            throw new UsageException($"{path} already exists, and init never overwrites; name a new file, such as site.yaml.");
        }

        using var template = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!);
        OutputFile.Write(path, writer => writer.Write(template.ReadToEnd()), overwrite: false);
        terminal.Print($"Wrote {path}. Plan it with: meshwatt plan {(path.Contains(' ', StringComparison.Ordinal) ? $"\"{path}\"" : path)} --out results");
        return ExitCode.Answer;
    }
}

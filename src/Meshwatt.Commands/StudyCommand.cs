using System.CommandLine;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO;

namespace Meshwatt.Commands;

/// <summary>
/// A study of a case, declared once for the command line, the workbench and the cluster.
/// Each class that derives from this is found by itself.
/// </summary>
public abstract class StudyCommand
{
    private protected StudyCommand(string name, string description) => (Name, Description) = (name, description);

    /// <summary>In the order of the help.</summary>
    public static IReadOnlyList<StudyCommand> All { get; } =
    [
        .. typeof(StudyCommand)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(StudyCommand)) && !type.IsAbstract)
            .Select(type => (StudyCommand)Activator.CreateInstance(type)!)
            .OrderBy(study => study.Place),
    ];

    public string Name { get; }

    /// <summary>What the help says of it.</summary>
    public string Description { get; }

    /// <summary>Null for one that the workbench does not offer.</summary>
    public abstract MenuEntry? Menu { get; }

    /// <summary>Those beside <see cref="CommonOptions"/>, in the order of the help.</summary>
    public virtual IReadOnlyList<CommandOption> OwnOptions => [];

    /// <summary>The options that a form offers, in its order.</summary>
    public IReadOnlyList<CommandOption> FormOptions => [.. OnForms(OwnOptions), .. OnForms(CommonOptions.All)];

    /// <summary>Where the help lists it.</summary>
    internal abstract int Place { get; }

    /// <summary>Whether its files take the place of the run that <c>--out</c> holds.</summary>
    private protected virtual bool ReplacesRun => true;

    private protected IReadOnlyList<CommandOption> Options => [.. CommonOptions.All, .. OwnOptions];

    public Command ToCommand(Terminal terminal) => ToCommand(terminal, [], Run);

    /// <summary>What is wrong with the options and arguments of a command line, which starts with this study's name.</summary>
    public IReadOnlyList<string> MistakesIn(IReadOnlyList<string> line) => [.. Parse(line).Errors.Select(error => error.Message)];

    /// <summary>
    /// Reads the case as a command line would, so that its mistakes are found and its files are known. It solves nothing.
    /// </summary>
    /// <param name="line">One without mistakes.</param>
    /// <param name="path">The case, in place of the line's.</param>
    /// <exception cref="CaseException">The case has mistakes.</exception>
    public void ReadInputs(IReadOnlyList<string> line, string path)
    {
        var given = new Given(Parse(line), Options);
        ReadInputs(given, CommonOptions.FileOf(given, path));
    }

    /// <summary>Runs the study through the library, and publishes its result.</summary>
    /// <returns>The exit code.</returns>
    internal abstract int Run(CaseRun run);

    private protected static void ReadEachScenario(CaseFile file)
    {
        foreach (var scenario in file.InEachScenario())
        {
            _ = Case.Read(scenario);
        }
    }

    private protected virtual void ReadInputs(Given given, CaseFile file) => _ = Case.Read(file);

    /// <summary>The command with its arguments and subcommands, and as yet no options.</summary>
    private protected virtual Command Outline(Terminal terminal) =>
        new(Name, Description) { new Argument<string>("CASE") { Description = "The case file, in YAML or JSON." } };

    private protected Command ToCommand(Terminal terminal, IReadOnlyList<CommandOption> further, Func<CaseRun, int> study) =>
        Given.Bind(Outline(terminal), [.. Options, .. further], given => Snapshot.Ensure(() => Start(given, terminal, study)));

    private static IEnumerable<CommandOption> OnForms(IEnumerable<CommandOption> options) =>
        options.Where(option => option.Label is not null).OrderByDescending(option => option.Prominence);

    private ParseResult Parse(IReadOnlyList<string> line) =>
        Tool.Parse(new("meshwatt") { ToCommand(new(TextWriter.Null, TextWriter.Null)) }, line);

    private int Start(Given given, Terminal terminal, Func<CaseRun, int> study)
    {
        using var interruption = new Interruption(terminal);
        var run = new CaseRun(given, terminal, CommonOptions.FileOf(given, given.Arguments[0]), CommonOptions.SearchOf(given))
        {
            Folder = given.Get(CommonOptions.Out),
            Json = given.Get(CommonOptions.Json),
            Quiet = given.Get(CommonOptions.Quiet),
            Cancellation = interruption.Token,
        };
        return ReplacesRun && run.Out is { } output ? output.During(() => study(run)) : study(run);
    }
}

/// <summary>How the workbench offers a study.</summary>
/// <param name="Place">Where it lists it.</param>
/// <param name="Title">A word or two.</param>
/// <param name="Purpose">The question that it answers.</param>
public sealed record MenuEntry(int Place, string Title, string Purpose);

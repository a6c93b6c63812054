using System.CommandLine;
using Meshwatt.Cases;
using Meshwatt.Cli.Output;
using Meshwatt.Reading;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Cli;

/// <summary>One run of a command on a case: what was asked, and where the answer goes.</summary>
internal sealed record CaseRun(ParseResult Arguments, Terminal Terminal, CaseFile File, PlanOptions Options)
{
    /// <summary>The case, which is read when it is first needed.</summary>
    public Site Site { get => field ??= File.Read(); init; }

    public string? Folder { get; init; }

    public OutFolder? Out => Folder is null ? null : new(Folder, Arguments, Terminal);

    public bool Json { get; init; }

    public bool Quiet { get; init; }

    /// <summary>The case with <c>--single-node</c> applied, for studies that take no options.</summary>
    public Site SiteAsAsked => Options.SingleNode ? Site with { IsCollapsed = true } : Site;

    /// <summary>Runs a study, prints its result and writes its files. An unusable <c>--out</c> is found before the work starts.</summary>
    public int Publish(Func<StudyResult> study)
    {
        _ = Site;
        CheckFolder(ResultFiles.All.Select(file => file.Name));
        var result = study();
        result = result with { Inputs = InputsOf(Site.Inputs, [.. result.Futures.Select(future => future.Run.Site).Prepend(Site).SelectMany(site => site.Inputs?.Files() ?? []).Distinct()]) };
        var files = ResultFiles.All.Where(file => file.Applies(result)).ToList();
        Show(ResultJson.Write(result), Layout.Of(result).Terminal(result));
        Announce(Out?.Replace(files.Select(file => new OutFile(file.Name, writer => file.Write(result, writer)))));
        if (Folder is null && !Json)
        {
            Terminal.Print("", $"No files were written. Add --out DIR for {Wording.List(files.Select(file => file.Name))}.");
        }

        if (result.Audit is { Passed: false } audit)
        {
            Terminal.Tell($"meshwatt: the plan failed its audit, so do not use it. The fault is Meshwatt's; please report it with the case. First finding: {audit.Findings[0]}");
            return ExitCode.Fault;
        }

        return ExitCode.Answer;
    }

    public Provenance InputsOf(CaseInputs? inputs, IReadOnlyList<FileHash> files) => new(inputs, files) { Command = RepeatCommand.Of(Arguments, inputs), Options = Options };

    public void CheckFolder(IEnumerable<string> names)
    {
        if (Folder is not null)
        {
            OutputFile.CheckFolder(Folder, names);
        }
    }

    public void Show(string json, IEnumerable<Section> summary)
    {
        Terminal.ClearStatus();
        Terminal.Supervisor?.Report(summary);
        if (Json)
        {
            Terminal.Output.Write(json);
        }
        else
        {
            Terminal.Print(PlainText.Lines(summary));
        }
    }

    /// <summary>Names the files that were written, if any were.</summary>
    public void Announce(IEnumerable<string>? paths)
    {
        if (paths is not null && !Json)
        {
            Terminal.Print("", $"Wrote {Wording.List(paths)}.");
        }
    }
}

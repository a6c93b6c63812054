namespace Meshwatt.Commands.Options;

/// <summary>The options that every study of a case has.</summary>
public static class CommonOptions
{
    public static CommandOption<string> Out { get; } =
        Define.Text("out", "DIR", "Write the result's files to this folder.") with
        {
            IsIncidental = true,
        };

    public static CommandOption<bool> Json { get; } =
        Define.Flag("json", "Print the result as JSON, and nothing else, on standard output.") with
        {
            IsIncidental = true,
        };

    public static CommandOption<double?> Gap { get; } =
        Define.Share(
            "gap",
            "GAP",
            "Stop once the plan is proved this close to the optimum. Default: 0.5%.",
            share => share is >= 0 and < 1,
            "a share from 0 to below 1, such as 0.005 or 0.5%"
        ) with
        {
            Label = "Gap",
        };

    public static CommandOption<double?> TimeLimit { get; } =
        Define.Number(
            "time-limit",
            "SECONDS",
            "Then give the best plan so far. Default: 600.",
            seconds => seconds > 0,
            "seconds above 0, such as 60"
        ) with
        {
            Label = "Time limit, seconds",
        };

    public static CommandOption<int?> Threads { get; } =
        Define.Count("threads", "How many cores to use. Default: all.") with
        {
            Label = "Cores",
            IsIncidental = true,
        };

    public static CommandOption<SolveMethod?> Method { get; } =
        Define.Choice<SolveMethod>("method", "How to solve the model. Default: auto.", text => text.ToLowerInvariant()) with
        {
            Label = "Method",
        };

    public static CommandOption<bool> SingleNode { get; } =
        Define.Flag("single-node", "Ignore cables and pipes, as a one-node tool would.") with
        {
            Label = "Single node",
        };

    public static CommandOption<string[]> Set { get; } =
        Define.Keys("set", "KEY=VALUE", "Change a key of the case, as in fuels.gas.price=0.05. May be repeated.") with
        {
            Label = "Changes for this run",
            Prominence = 1,
        };

    public static CommandOption<string> Scenario { get; } =
        Define.Text("scenario", "NAME", "Apply one of the case's scenarios.") with
        {
            Label = "Scenario",
            Prominence = 2,
            NeedsScenarios = true,
        };

    public static CommandOption<bool> Quiet { get; } = Define.Flag("quiet", "Show no progress.") with { IsIncidental = true };

    public static IReadOnlyList<CommandOption> All { get; } =
    [Out, Json, Gap, TimeLimit, Threads, Method, SingleNode, Set, Scenario, Quiet];

    /// <summary>Only the studies that plan have this one.</summary>
    internal static CommandOption<bool> SampleOnly { get; } =
        Define.Flag("sample-only", "Screen: choose the design on sampled days and run it through the year, without a proof.") with
        {
            Label = "Quick screening, not proved",
            Prominence = 1,
        };

    /// <summary>A case with the changes and the scenario that were given.</summary>
    internal static CaseFile FileOf(Given given, string path)
    {
        var file = new CaseFile(path, given.Get(Set) ?? []);
        return given.Get(Scenario) is { } scenario ? file.InScenario(scenario) : file;
    }

    internal static PlanOptions SearchOf(Given given)
    {
        var usual = new PlanOptions();
        var seconds = given.Get(TimeLimit) ?? usual.TimeLimit.TotalSeconds;
        return new()
        {
            Gap = given.Get(Gap) ?? usual.Gap,
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(seconds, 0.001, PlanOptions.LongestTimeLimit.TotalSeconds)),
            Threads = given.Get(Threads) ?? usual.Threads,
            Method = given.Get(Method) ?? usual.Method,
            SingleNode = given.Get(SingleNode),
            SampleOnly = given.Declares(SampleOnly) && given.Get(SampleOnly),
        };
    }
}

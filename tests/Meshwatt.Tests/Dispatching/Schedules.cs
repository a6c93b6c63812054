using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Dispatching;

namespace Meshwatt.Tests.Dispatching;

/// <summary>Dispatches small cases exactly.</summary>
internal static class Schedules
{
    public static DispatchResult Run(string yaml, params string[] overrides) => Run(yaml, run => run, overrides);

    /// <summary>Dispatches, and insists on the audit.</summary>
    public static DispatchResult Run(string yaml, Func<DispatchRun, DispatchRun> change, params string[] overrides)
    {
        var site = CaseReader.Parse("format: 1\n" + yaml, "case.yaml", Places.Root, overrides);
        var result = DispatchStudy.Run(
            site,
            change(new(0, site.Timeline.Steps)),
            new() { Gap = 1e-7, Threads = 1 },
            null,
            TestContext.Current.CancellationToken
        );
        Assert.True(result.Audit.Passed, string.Join('\n', result.Audit.Findings) + '\n' + yaml);
        return result;
    }

    public static double[] Trace(
        this DispatchResult result,
        string technology,
        string quantity = Quantity.Injection,
        string carrier = "electricity"
    ) =>
        [
            .. result
                .Operation!.Traces[new(Element.Device, "site", technology, quantity, quantity == Quantity.Injection ? carrier : "")]
                .Select(value => Math.Round(value, 4) + 0.0),
        ];
}

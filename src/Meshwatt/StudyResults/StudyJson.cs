using Meshwatt.IO.Json;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Says which parts each study's <c>result.json</c> has, and in what order.</summary>
internal static class StudyJson
{
    public static string Write(StudyResult result) =>
        result switch
        {
            PlanResult plan => Document("plan", plan, PlanJson.Write),
            DispatchResult dispatch => Document("dispatch", dispatch, Dispatch),
            BillResult bill => Document("bill", bill, Bill),
            PowerFlowResult flow => Document("powerflow", flow, PowerFlow),
            HostingResult hosting => Document("hosting", hosting, Hosting),
            ReliabilityResult reliability => Document("reliability", reliability, Reliability),
            HvacResult hvac => Document("hvac", hvac, Hvac),
            _ => throw new ArgumentException($"There is no JSON for {result}.", nameof(result)),
        };

    private static string Document<T>(string study, T result, Action<ResultJsonWriter, T> parts)
        where T : StudyResult =>
        ResultJsonWriter.Document(json =>
        {
            ResultJson.Heading(json, study, result.Site);
            parts(json, result);
            json.Texts("synthetic", SyntheticInputs.Of(result.Site));
            json.Texts("warnings", result.Warnings);
            json.Number("seconds", result.Seconds, 3);
            ResultJson.Inputs(json, result.Inputs);
            if (result is PlanResult { State: { } state })
            {
                SurvivalJson.WriteState(json, state, result.Site.Timeline);
            }
        });

    private static void Dispatch(ResultJsonWriter json, DispatchResult run)
    {
        ResultJson.Search(json, run.Proof, run.Status, run.FailedChecks);
        ResultJson.Cost(json, run.Cost);
        json.Number("investment", run.Sizes.Sum(size => size.Investment));
        ResultJson.Sizes(json, run.Sizes);
        NetworkJson.Write(json, run.Site, run.AcFlow);
        ResultJson.Energy(json, run.Energy, run.Supply);
        json.Number("co2_kg", run.Co2Kg);
        ResultJson.Pollution(json, run.Pollution);
        OperationJson.Write(json, run.Operation.Schedule, run.Commitment, run.Rolling);
        DemandJson.Write(json, run.Demand);
        BillJson.Write(json, run.Bills, hiddenDemandCharge: null);
        NetworkJson.Ac(json, run.AcFlow);
        ResultJson.Audit(json, run.Audit);
    }

    private static void Bill(ResultJsonWriter json, BillResult result)
    {
        ResultJson.Cost(json, result.Cost);
        NetworkJson.Write(json, result.Site, ac: null);
        ResultJson.Energy(json, result.Energy);
        BillJson.Write(json, result.Bills, result.HiddenDemandCharge);
    }

    private static void PowerFlow(ResultJsonWriter json, PowerFlowResult result)
    {
        NetworkJson.Write(json, result.Site, result.AcFlow);
        ResultJson.Energy(json, result.Energy);
        NetworkJson.Ac(json, result.AcFlow);
    }

    private static void Hosting(ResultJsonWriter json, HostingResult result)
    {
        HostingJson.Write(json, result.Hosting, result.Site.Timeline);
        NetworkJson.Write(json, result.Site, result.AcFlow);
        NetworkJson.Ac(json, result.AcFlow);
    }

    private static void Reliability(ResultJsonWriter json, ReliabilityResult result)
    {
        NetworkJson.Write(json, result.Site, ac: null);
        SurvivalJson.Write(json, result.Survival);
        ReliabilityJson.Write(json, result.Site, result.Reliability);
    }

    private static void Hvac(ResultJsonWriter json, HvacResult result)
    {
        NetworkJson.Write(json, result.Site, ac: null);
        DemandJson.Write(json, result.Hvac, result.Demand);
        ResultJson.Audit(json, result.Audit);
    }
}

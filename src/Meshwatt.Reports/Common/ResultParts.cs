using Meshwatt.Results;

namespace Meshwatt.Reports.Common;

/// <summary>
/// The parts that several kinds of result have, for the sections that they share. Each is null or empty in the other kinds.
/// </summary>
internal static class ResultParts
{
    extension(StudyResult result)
    {
        public Proof? Proof => (result as IOperationResult)?.Proof;

        public PlanStatus? Status => (result as IOperationResult)?.Status;

        public IReadOnlyList<PlannedSize> Sizes => (result as IOperationResult)?.Sizes ?? [];

        public Dispatch? Operation =>
            result switch
            {
                IOperationResult run => run.Operation,
                PowerFlowResult flow => flow.Operation,
                _ => null,
            };

        public IReadOnlyList<DispatchColumn> Columns =>
            result switch
            {
                PlanResult plan => plan.Columns,
                DispatchResult run => run.Columns,
                PowerFlowResult flow => flow.Columns,
                _ => [],
            };

        public Costs? Cost =>
            result switch
            {
                IOperationResult run => run.Cost,
                BillResult bill => bill.Cost,
                _ => null,
            };

        public IReadOnlyList<MeterBill> Bills =>
            result switch
            {
                IOperationResult run => run.Bills,
                BillResult bill => bill.Bills,
                _ => [],
            };

        public EnergyTotals? Energy =>
            result switch
            {
                IOperationResult run => run.Energy,
                PowerFlowResult flow => flow.Energy,
                BillResult bill => bill.Energy,
                _ => null,
            };

        public DemandReport? Demand =>
            result switch
            {
                IOperationResult run => run.Demand,
                HvacResult hvac => hvac.Demand,
                _ => null,
            };

        public PlanCheck? Audit =>
            result switch
            {
                IOperationResult run => run.Audit,
                HvacResult hvac => hvac.Audit,
                _ => null,
            };

        public AcReport? AcFlow =>
            result switch
            {
                IOperationResult run => run.AcFlow,
                PowerFlowResult flow => flow.AcFlow,
                HostingResult hosting => hosting.AcFlow,
                _ => null,
            };

        public YearReport? Year => (result as PlanResult)?.Year;

        public SurvivalReport? Survival =>
            result switch
            {
                PlanResult plan => plan.Survival,
                ReliabilityResult study => study.Survival,
                _ => null,
            };

        public ReliabilityReport? Reliability =>
            result switch
            {
                PlanResult plan => plan.Reliability,
                ReliabilityResult study => study.Reliability,
                _ => null,
            };
    }
}

using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    private sealed partial class AcrossFutures
    {
        /// <summary>With more futures than this, their own designs are not run in each other, since that work grows with the square.</summary>
        private const int MostCrossed = 12;

        /// <summary>The shared design, the design for the mean and each future's own, each run in every future on that future's days; and the least cost found for each future.</summary>
        private (List<TriedDesign> Designs, List<double?> Foresight) Rivals(Round<SharedPlan> round, Proof proof)
        {
            List<Readout?> own =
            [
                .. Each.Select(
                    (future, i) =>
                        Solver.Budget.IsSpent
                            ? null
                            : Solver
                                .Solve(
                                    $"{futures[i].Name} alone",
                                    future.site,
                                    round.Trials[i].Schedule,
                                    1.0 / (Each.Count - i + 2),
                                    SettingsOf(round, i)
                                )
                                .Readout
                ),
            ];
            List<TriedDesign> designs =
            [
                new(DesignPurpose.Shared, null, round.Plan.Runs[0].Sizes, [.. round.Plan.Runs.Select(run => new Fate(run.Cost.Total))])
                {
                    Branches = round.Plan.Runs[0].Branches,
                },
            ];
            if (Each.Count > 1 && ForTheMean(round) is { } mean)
            {
                designs.Add(
                    new(
                        DesignPurpose.Mean,
                        null,
                        mean.Sizes,
                        [.. Each.Select((_, i) => FateOf("the design for the mean", mean, round, proof, i))]
                    )
                    {
                        Branches = mean.Branches,
                    }
                );
            }

            foreach (var (maker, design) in own.Index().Where(design => design.Item is not null && Each.Count is > 1 and <= MostCrossed))
            {
                var name = futures[maker].Name;
                designs.Add(
                    new(
                        DesignPurpose.Own,
                        name,
                        design!.Sizes,
                        [
                            .. Each.Select(
                                (_, i) => i == maker ? new(design.Cost.Total) : FateOf($"the design for {name}", design, round, proof, i)
                            ),
                        ]
                    )
                    {
                        Branches = design.Branches,
                    }
                );
            }

            return (
                designs,
                [
                    .. own.Select(
                        (design, i) => design is null ? null : designs.Select(tried => tried.Fates[i].Cost).Append(design.Cost.Total).Min()
                    ),
                ]
            );
        }

        private static ModelSettings SettingsOf(Round<SharedPlan> round, int i) =>
            new()
            {
                WarmStart = new(round.Plan.Runs[i].Sizes),
                GoalTightening = round.Trials[i].Margins,
                Baseline = round.Plan.Baselines[i].Report,
            };

        private Readout? ForTheMean(Round<SharedPlan> round)
        {
            if (Solver.Budget.IsSpent)
            {
                return null;
            }

            var (site, likeliest) = (
                Prepare(MeanFuture.Of(futures), Solver.Options),
                futures.Index().MaxBy(future => future.Item.Weight).Index
            );
            var schedule = round.Trials[likeliest].Schedule.IsSampled
                ? ScheduleOf(site, Each[likeliest].added)
                : round.Trials[likeliest].Schedule;
            try
            {
                var baseline = site.Goals.MaxPaybackYears is null ? null : BaselineStudy.Run(site, schedule, Solver).Report;
                return Solver
                    .Solve("the mean future", site, schedule, 0.5, SettingsOf(round, likeliest) with { Baseline = baseline })
                    .Readout;
            }
            catch (NoPlanException)
            {
                // The shared design stands without this comparison.
                return null;
            }
        }

        /// <summary>A fixed design is not held to a future's limits on purchases by the model, so the audit says whether it keeps them.</summary>
        private Fate FateOf(string name, Readout design, Round<SharedPlan> round, Proof proof, int i)
        {
            var solved = Solver.Budget.IsSpent
                ? null
                : Operate($"{name} in {futures[i].Name}", i, design, round.Trials[i], SettingsOf(round, i), 0.3);
            if (solved?.Readout is not { } run)
            {
                return new(
                    null,
                    solved?.Outcome.Termination is null or Termination.Stopped
                        ? null
                        : "no way was found to meet the loads and goals with it"
                );
            }

            var audit = Each[i].Finish(run, proof.OfOnePart, round.Plan.Baselines[i], round.Trials[i], null).Audit!;
            return audit.Passed ? new(run.Cost.Total) : new(null, audit.Findings[0]);
        }
    }
}

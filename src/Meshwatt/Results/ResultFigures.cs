namespace Meshwatt.Results;

/// <summary>Figures that follow from a result, so that every output gives the same ones.</summary>
internal static class ResultFigures
{
    extension(StudyResult result)
    {
        /// <summary>What is bought at the start, or at the start of any stage.</summary>
        public double Investment =>
            result.Stages.Count > 0
                ? result.Stages.Sum(stage => stage.Investment)
                : result.Sizes.Sum(size => size.Investment)
                    + result.Purchases.Where(outlay => outlay.Start == 0).Sum(outlay => outlay.Price);

        /// <summary>The baseline's cost less the plan's; null without a baseline.</summary>
        public double? Saving => result.Baseline?.Cost?.Total - result.Cost?.Total;

        /// <summary>The years that were operated: one for each stage or future, or else its own.</summary>
        public IReadOnlyList<StudyResult> Runs =>
            [.. result.Stages.Select(stage => stage.Run).Concat(result.Futures.Select(future => future.Run)).DefaultIfEmpty(result)];

        /// <summary>Whether some days stand for the others, in any stage or future.</summary>
        public bool IsSampled => result.Runs.Any(run => run.Dispatch?.Schedule is { IsSampled: true, ReportsYear: true });

        /// <summary>Whether a design made on sampled days has no run through the whole year, in any stage or future.</summary>
        public bool LacksYear => result.Runs.Any(run => run is { Year: null, Dispatch.Schedule: { IsSampled: true, ReportsYear: true } });

        /// <summary>The case's warnings, then the study's.</summary>
        public IReadOnlyList<string> AllWarnings => [.. result.Site.Warnings.Select(warning => warning.ToString()), .. result.Warnings];
    }
}

namespace Meshwatt.Results;

/// <summary>Figures that follow from a result, so that every output gives the same ones.</summary>
internal static class ResultFigures
{
    extension(StudyResult result)
    {
        /// <summary>What is bought at the start, or at the start of any stage.</summary>
        public double Investment => result.Stages.Count > 0 ? result.Stages.Sum(stage => stage.Investment) : result.Sizes.Sum(size => size.Investment) + result.Purchases.Where(outlay => outlay.Start == 0).Sum(outlay => outlay.Price);

        /// <summary>The baseline's cost less the plan's; null without a baseline.</summary>
        public double? Saving => result.Baseline?.Cost?.Total - result.Cost?.Total;

        /// <summary>The case's warnings, then the study's.</summary>
        public IReadOnlyList<string> AllWarnings => [.. result.Site.Warnings.Select(warning => warning.ToString()), .. result.Warnings];
    }
}

using Meshwatt.Reports.Documents;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Runs;

namespace Meshwatt.Workbench.Pages;

/// <summary>Puts what a run has printed into the words of the forms: their labels for its case's keys, its options and commands.</summary>
internal sealed class CaseWords(RunStore store, Run run)
{
    private readonly Slot top = new(new(new(store.CaseText(run))), CaseForms.Site);

    public string Message(string message) => FormWords.Message(RunWords.Sentence(message), top);

    public List<Section> Summary()
    {
        var summary = store.Summary(run.Id);

        // A sweep's answer names its keys as they were typed, and as its tables do.
        var answer = Parts.Lead(summary)?.Blocks[^1];
        Block Reword(Block block) => In(block, ReferenceEquals(block, answer) ? OfferedStudies.InFormWords : Text);
        return [.. summary.Select(section => section with { Blocks = [.. section.Blocks.Select(Reword)] })];
    }

    private string Text(string text) => FormWords.Message(OfferedStudies.InFormWords(text), top);

    private static Block In(Block block, Func<string, string> words) =>
        block switch
        {
            Paragraph paragraph => new Paragraph(words(paragraph.Text)),
            Bullets bullets => new Bullets([.. bullets.Items.Select(words)]),
            Facts facts => new Facts([
                .. facts.Items.Select(fact => fact with { Text = words(fact.Text), Details = [.. fact.Details.Select(words)] }),
            ]),
            _ => block,
        };
}

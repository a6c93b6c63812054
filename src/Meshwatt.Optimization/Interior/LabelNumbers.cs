namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Numbers the rows or columns of one model after another, so that those with the same name and step within their blocks get the same
/// number. Within a model no number is given twice, so a poor match costs only time.
/// </summary>
internal sealed class LabelNumbers
{
    /// <summary>For each name, the first number of each step, or −1.</summary>
    private readonly Dictionary<string, List<int>> firsts = [];

    /// <summary>For each number, the next one with the same name and step, and the last model that took it.</summary>
    private readonly List<(int Next, int Model)> numbers = [];
    private (NamedGroup? Group, List<int>? Steps) last;
    private int model;
    private int firstStep;

    public int Count => numbers.Count;

    public void BeginModel(int step) => (model, firstStep) = (model + 1, step);

    public int Take(Label label)
    {
        var (steps, step) = (StepsOf(label.Group), Math.Max(0, label.Step - firstStep));
        while (steps.Count <= step)
        {
            steps.Add(-1);
        }

        var number = steps[step] = steps[step] < 0 ? New() : steps[step];
        while (numbers[number].Model == model)
        {
            var next = numbers[number].Next < 0 ? New() : numbers[number].Next;
            numbers[number] = (next, model);
            number = next;
        }

        numbers[number] = (numbers[number].Next, model);
        return number;
    }

    private int New()
    {
        numbers.Add((-1, 0));
        return numbers.Count - 1;
    }

    private List<int> StepsOf(NamedGroup? group)
    {
        if (last.Steps is null || !ReferenceEquals(group, last.Group))
        {
            // What stands in brackets is a month or a step, which differs from block to block.
            var name = string.Concat((group?.Name ?? "").Split('[', ']').Where((_, part) => part % 2 == 0));
            last = (group, firsts.TryGetValue(name, out var steps) ? steps : firsts[name] = []);
        }

        return last.Steps;
    }
}

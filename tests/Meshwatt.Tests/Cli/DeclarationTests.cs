using Meshwatt.Commands;

namespace Meshwatt.Tests.Cli;

public sealed class DeclarationTests
{
    /// <summary>Messages and kept orders name an option without its study.</summary>
    [Fact]
    public void An_option_has_one_label_in_every_study()
    {
        var byName = StudyCommand
            .All.SelectMany(study => study.FormOptions)
            .GroupBy(option => option.Name, option => option.Label)
            .ToList();

        Assert.Contains(byName, labels => labels.Count() > 1);
        Assert.All(byName, labels => Assert.Single(labels.Distinct()));
    }

    /// <summary>Else the order would be that in which the compiler met them.</summary>
    [Fact]
    public void Each_study_has_a_place_of_its_own()
    {
        Assert.Distinct(StudyCommand.All.Select(study => study.Place));
        Assert.Distinct(StudyCommand.All.Select(study => study.Menu?.Place).OfType<int>());
    }
}

using System.Text.RegularExpressions;

namespace Meshwatt.Tests.Cli;

/// <summary>Keeps the manual and the examples true.</summary>
public sealed class TutorialTests
{
    [Fact]
    public void The_tutorials_commands_print_what_it_shows()
    {
        using var scratch = new Scratch();
        var (printed, quotes) = ("", 0);
        foreach (
            Match block in Regex.Matches(
                File.ReadAllText(Path.Combine(Places.Root, "docs", "tutorial.md")),
                "^```(\\w+)\n(.*?)^```",
                RegexOptions.Singleline | RegexOptions.Multiline
            )
        )
        {
            var (language, text) = (block.Groups[1].Value, block.Groups[2].Value);
            if (language == "yaml" && Regex.Match(text, @"^# (\w+\.yaml)") is { Success: true } name)
            {
                scratch.Write(name.Groups[1].Value, text);
            }
            else if (language == "text")
            {
                Assert.All(text.Split('…'), part => Assert.Contains(part.Trim(), printed));
                quotes++;
            }

            foreach (var command in text.Split('\n').Where(line => line.StartsWith("meshwatt ", StringComparison.Ordinal)))
            {
                var run = CommandRun.Of([
                    .. command
                        .Split(' ')
                        .Skip(1)
                        .Select(word => word == "results" || word.EndsWith(".yaml", StringComparison.Ordinal) ? scratch[word] : word),
                ]);
                printed = run.Output + run.Error;
            }
        }

        Assert.True(quotes > 0);
    }

    [Theory]
    [InlineData("starter", 4)]
    [InlineData("campus", 13)]
    public void An_example_has_no_warnings_and_marks_every_profile_as_synthetic(string name, int profiles)
    {
        var json = CommandRun.Of("check", Path.Combine(Places.Root, "examples", name, name + ".yaml"), "--json").Json;

        Assert.Empty(json["warnings"]!.AsArray());
        Assert.Equal(profiles, json["synthetic"]!.AsArray().Count);
    }
}

using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Tabs;

internal enum Tab
{
    Files,
    Network,
    Equipment,
    Tariffs,
    Goals,
    General,
    Yaml,
}

/// <summary>Which tab edits each key at the top of a case. A new key is under General.</summary>
internal static class TabNames
{
    public static string Title(Tab tab) => tab == Tab.Yaml ? "YAML" : tab.ToString();

    public static Tab Holding(string key) =>
        key switch
        {
            "nodes" or "network" => Tab.Network,
            "technologies" or "fuels" or "carriers" => Tab.Equipment,
            "grid" or "tariffs" => Tab.Tariffs,
            "goals" or "finance" or "baseline" => Tab.Goals,
            _ => Tab.General,
        };

    /// <summary>A tab's keys, with those that the case has by mistake.</summary>
    public static string[] Keys(Tab tab, YamlMap root) =>
        [
            .. CaseForms
                .Site.Keys.Select(key => key.Name)
                .Union(KeyPath.Children(root).Select(entry => entry.Step))
                .Where(key => Holding(key) == tab)
                .OrderBy(key => key != "goals"),
        ];
}

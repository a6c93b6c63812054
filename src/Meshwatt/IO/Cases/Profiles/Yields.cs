using Meshwatt.Domain;
using Meshwatt.Technologies;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>Gives a yield to the panels and turbines that state none, and clears a stated one of standby draw.</summary>
internal static class Yields
{
    public static Site Of(Site site)
    {
        var technologies = new OrderedDictionary<string, Technology>(site.Technologies);
        List<Assumption> assumptions = [.. site.Assumptions];
        foreach (var (name, technology) in site.Technologies)
        {
            if (technology is Renewable { GivenYield: null } source && source.Model(site) is var (yield, basis))
            {
                var timeline = site.Timeline;
                var kwh = Enumerable.Range(0, timeline.Steps).Sum(step => yield[step]) * timeline.StepHours;
                technologies[name] = source with { Yield = yield };
                assumptions.Add(
                    new(
                        $"Yield {name}",
                        Invariant($"{kwh:#,0.#} kWh per kW {(timeline.TimesPerYear == 1 ? "a year" : "in the horizon")}: {basis}")
                    )
                );
            }
            else if (technology is Renewable { GivenYield: { Min: < 0 } given } idle)
            {
                technologies[name] = idle with
                {
                    Yield = new([.. Enumerable.Range(0, site.Timeline.Steps).Select(step => Math.Max(given[step], 0))])
                    {
                        IsSynthetic = given.IsSynthetic,
                    },
                };
            }
        }

        return site with
        {
            Technologies = technologies,
            Assumptions = assumptions,
        };
    }
}

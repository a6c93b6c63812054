namespace Meshwatt.Domain;

/// <summary>The years in which a plan may build.</summary>
public sealed record Expansion : IChecked
{
    private const int MostYears = 100;

    internal Expansion() { }

    [Key("The number of years in which the plan may build, up to 100.", Allow = Allowed.Positive, Required = true)]
    public int Years { get; internal init; } = 1;

    [Key(
        "The years in which it may build, from 1; by default all. Any other year is operated like the stage before it.",
        Allow = Allowed.Positive
    )]
    public IReadOnlyList<int>? Stages { get; internal init; }

    [Key("The yearly growth of every load. Year 1 has the loads as they are given.", Allow = Allowed.Growth)]
    public double LoadGrowth { get; internal init; }

    [Key(
        "The calendar year of year 1, which only names the years in results; by default the year of `time.start`.",
        Allow = Allowed.Positive
    )]
    public int? StartYear { get; internal init; }

    public IReadOnlyList<int> StageYears => Stages ?? [.. Enumerable.Range(1, Years)];

    void IChecked.Check(Site site, IFindings findings)
    {
        if (LoadGrowth == 1)
        {
            findings.Warning("load_growth", "a load_growth of 1 doubles every load each year; for one percent, write 1%");
        }

        if (StartYear is < 1000 or > 9999)
        {
            findings.Error(
                "start_year",
                Invariant($"start_year is {StartYear}, but it is a calendar year; write all four digits, as in 2030")
            );
        }

        if (Years > MostYears)
        {
            findings.Error(
                "years",
                Invariant($"years is {Years}, but it is the length of the expansion, and at most {MostYears}; write a number such as 10")
            );
        }
        else if (Stages is not null && (Stages is not [1, ..] || Stages.Zip(Stages.Skip(1)).Any(pair => pair.First >= pair.Second)))
        {
            findings.Error("stages", "stages lists years counted from 1, in rising order, and starts with 1; write it as [1, 3, 5]");
        }
        else if (Stages?[^1] > Years)
        {
            findings.Error(
                "stages",
                Invariant($"the stage of year {Stages[^1]} is beyond the expansion's {Years} years; remove it, or raise years")
            );
        }
        else if (site.Finance.Years < Years)
        {
            findings.Error(
                "years",
                Invariant($"the expansion's {Years} years outlast finance.years, {site.Finance.Years}; make finance.years at least as long")
            );
        }
    }
}

/// <summary>Years that are operated alike.</summary>
public sealed record Stage
{
    internal Stage(int year, int lastYear, Site site) => (Year, LastYear, Site) = (year, lastYear, site);

    /// <summary>The first of them, at whose start the stage builds.</summary>
    public int Year { get; internal init; }

    /// <summary>The last.</summary>
    public int LastYear { get; internal init; }

    /// <summary>The case with the loads, prices and goals of the first.</summary>
    public Site Site { get; internal init; }

    /// <summary>When it builds, in years from the start.</summary>
    public int Start => Year - 1;

    /// <summary>The calendar year in which a year of the expansion begins.</summary>
    public int CalendarYear(int year) => (Site.Expansion?.StartYear ?? Site.Timeline[0].Year) + year - 1;
}

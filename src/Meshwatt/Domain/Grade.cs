namespace Meshwatt.Domain;

/// <summary>A further grade of heat or cooling, such as steam.</summary>
public sealed record Grade : IChecked
{
    internal Grade() { }

    [Key("The carrier that this grade can serve; never the reverse.", To = Refers.Carrier, Required = true)]
    public string Feeds { get; internal init; } = "";

    void IChecked.Check(Site site, IFindings findings)
    {
        var name = site.Carriers.First(entry => ReferenceEquals(entry.Value, this)).Key;
        if (name == Carrier.Either || Carrier.BuiltInNames.Contains(name))
        {
            findings.Error("", $"{name} is built in; give the grade another name, such as steam or hot-water");
        }
        else if (Feeds == Carrier.Electricity)
        {
            findings.Error("feeds", $"'{name}' cannot feed electricity; a grade feeds heat, cooling or another grade");
        }
        else if (site.Carriers.ContainsKey(site.BaseCarrier(name)) && !Carrier.Named(site.BaseCarrier(name)).HasGrades)
        {
            findings.Error("feeds", $"'{name}' feeds '{Feeds}', and that chain runs in a circle; make it end in heat or cooling");
        }
    }
}

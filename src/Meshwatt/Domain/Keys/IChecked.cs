namespace Meshwatt.Domain;

/// <summary>
/// A part of a case with rules that join several of its keys. It is checked even when other values could not be read: those keep their
/// defaults, and a name may be missing from the site's maps. The reader drops a finding that names such a key, so messages name the keys
/// that they rest on, and put the names of other parts in single quotes.
/// </summary>
internal interface IChecked
{
    void Check(Site site, IFindings findings);
}

/// <summary>Takes what a check finds. <c>key</c> is a dotted path from the part being checked, and gives the message its line.</summary>
internal interface IFindings
{
    /// <summary>Reports a mistake. The message says what is wrong and how to mend it.</summary>
    void Error(string key, string message);

    void Warning(string key, string message);

    /// <summary>A user's text as a message may show it.</summary>
    string Quote(string text);

    /// <summary>Suggests the nearest of the known words, or else lists them.</summary>
    string Choose(string given, IReadOnlyCollection<string> known);
}

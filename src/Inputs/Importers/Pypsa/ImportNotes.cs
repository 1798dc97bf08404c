using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>What an import assumed, left out or cannot take, each with the names that it concerns.</summary>
internal sealed class ImportNotes
{
    public const string SkipFlag = "--skip-unsupported";

    private readonly OrderedDictionary<string, List<string>> _assumed = [];
    private readonly OrderedDictionary<string, List<string>> _leftOut = [];
    private readonly OrderedDictionary<(Source File, string What), List<string>> _unsupported = [];

    public IEnumerable<string> Assumptions => _assumed.SelectMany(note => ImportedStudy.Note(note.Key, note.Value));

    public IEnumerable<string> Omissions =>
    [
        .. _unsupported.SelectMany(note => ImportedStudy.Note($"Skipped, so the cost is not PyPSA's. {note.Key.What}", note.Value)),
        .. _leftOut.SelectMany(note => ImportedStudy.Note(note.Key, note.Value)),
    ];

    public void Assumed(string what, string name) => Add(_assumed, what, name);

    /// <summary>For what changes nothing in PyPSA's optimum either.</summary>
    public void LeftOut(string what, string name) => Add(_leftOut, what, name);

    /// <summary>For what a study cannot hold, and would give another answer without.</summary>
    public void Unsupported(Origin origin, string what, string name) => Add(_unsupported, (origin.Source, what), name);

    public void Unsupported(Component component, string what) => Unsupported(component.Origin, what, component.Name);

    /// <summary>Each of these attributes is unsupported unless it has its default.</summary>
    public void RequireDefaults(Component component, params (string Attribute, double Default)[] attributes)
    {
        foreach (var (attribute, unless) in attributes.Where(each => !component.Series(each.Attribute, each.Default).Is(each.Default)))
        {
            Unsupported(component, $"The attribute {attribute}");
        }
    }

    /// <summary>The value of an attribute that a study cannot vary. If it does vary, that is unsupported and its first value stands.</summary>
    public double Constant(Component component, string attribute, double unless)
    {
        var figure = component.Series(attribute, unless);
        if (!figure.IsConstant)
        {
            Unsupported(component, $"Changes of {attribute} over time");
        }

        return figure[0];
    }

    public void RefuseUnsupported(string folder)
    {
        if (_unsupported.Count == 0)
        {
            return;
        }

        var problems = _unsupported.Select(note =>
            new StudyProblem(note.Key.File.Name, $"not supported: {ImportedStudy.Note(note.Key.What, note.Value).Single()}"));
        string advice = $"without these the answer would differ from PyPSA's, so nothing was written. Add {SkipFlag} to leave them out";
        throw new StudyException([.. problems, new(folder, advice)]);
    }

    private static void Add<TKey>(OrderedDictionary<TKey, List<string>> notes, TKey key, string name)
        where TKey : notnull
    {
        notes.TryAdd(key, []);
        if (notes[key] is not [.., var last] || last != name)
        {
            notes[key].Add(name);
        }
    }
}

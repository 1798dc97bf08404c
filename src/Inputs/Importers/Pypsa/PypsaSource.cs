namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>What all the parts of one import share.</summary>
internal sealed class PypsaSource
{
    private readonly bool _isSolved;

    public PypsaSource(string path)
    {
        Folder = new(path);
        _isSolved = Folder.IsSolved;
        Periods = new(Folder, Notes);
        Series = new(Periods);
    }

    public PypsaFolder Folder { get; }

    public ImportNotes Notes { get; } = new();

    public StudyPeriods Periods { get; }

    public SeriesFiles Series { get; }

    /// <summary>Those of a kind that are active. The others are noted.</summary>
    public List<Component> Components(string kind)
    {
        var byActivity = Folder.All(kind).ToLookup(Folder.IsActive);
        foreach (var inactive in byActivity[false])
        {
            Notes.LeftOut("Components that are not active", inactive.Name);
        }

        return [.. byActivity[true]];
    }

    /// <summary>A component's capacity, or if that was optimised the one that was chosen.</summary>
    /// <param name="attribute">p_nom or s_nom.</param>
    /// <param name="stated">What stands for the attribute's own value, if anything does.</param>
    public double Rating(Component component, string attribute, double? stated = null)
    {
        double rating = stated ?? component.Number(attribute, 0);
        if (component.Flag($"{attribute}_extendable") && _isSolved)
        {
            Notes.Assumed("Capacities that were optimised are as chosen, and what they cost to build is no part of the cost", component.Name);
            rating = Math.Max(component.Number($"{attribute}_opt", 0), 0);
        }
        else if (component.Flag($"{attribute}_extendable"))
        {
            Notes.Unsupported(component, "Capacity that is still to be optimised, beyond what stands");
        }

        return rating >= 0 ? rating : throw component.Origin.Refuse($"{attribute} must not be negative, but is {rating}");
    }

    /// <summary>Names are unique only within a kind of component, so one that is taken gets a word after it.</summary>
    public string NewId(HashSet<string> taken, string name, string word)
    {
        string id = name;
        for (int copy = 1; !taken.Add(id); copy++)
        {
            id = copy == 1 ? $"{name} {word}" : FormattableString.Invariant($"{name} {word} {copy}");
        }

        if (id != name)
        {
            Notes.Assumed("Names that were taken have a word added", id);
        }

        return id;
    }
}

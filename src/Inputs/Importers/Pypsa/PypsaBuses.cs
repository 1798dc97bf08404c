using System.Text.RegularExpressions;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>A network's buses, and which of them carry electricity.</summary>
internal sealed partial class PypsaBuses
{
    private const string UsualZones = "country", NoZone = "other";

    private readonly ImportNotes _notes;
    private readonly OrderedDictionary<string, Component> _byName;
    private readonly HashSet<string> _onLines;

    public PypsaBuses(PypsaSource source)
    {
        _notes = source.Notes;
        _byName = new(source.Folder.All("buses").Select(bus => KeyValuePair.Create(bus.Name, bus)));
        var branches = source.Folder.Components("lines").Concat(source.Folder.Components("transformers"));
        _onLines = [.. branches.SelectMany(branch => (string[])[branch.Text("bus0"), branch.Text("bus1")])];
    }

    public static bool IsAc(Component bus) => bus.Text("carrier") is "" or "AC";

    /// <param name="attribute">bus, bus0 or bus1.</param>
    public Component Of(Component component, string attribute)
    {
        if (!component.Attributes.Contains(attribute))
        {
            throw component.Origin.Source.At(1).Refuse($"there is no column '{attribute}'. PyPSA writes its columns in lower case");
        }

        string name = component.Text(attribute);
        return _byName.GetValueOrDefault(name) ?? throw component.Origin.Refuse(
            $"the {attribute} of {Suggestion.Quote(component.Name)} is {Suggestion.Quote(name)}, which is not in buses.csv; {Suggestion.Hint(name, _byName.Keys)}");
    }

    public bool IsElectric(Component bus) => IsAc(bus) || _onLines.Contains(bus.Name) || Electric().IsMatch(bus.Text("carrier"));

    /// <param name="zoneColumn">Null for the usual one, if it is there.</param>
    /// <param name="hasLines">Without lines, a study takes each zone for one node.</param>
    public ImportedTable Tabulate(string? zoneColumn, bool hasLines)
    {
        var buses = _byName.Values.Where(IsElectric).ToList();
        if (zoneColumn is not null && buses is [var first, ..] && !first.Attributes.Contains(zoneColumn))
        {
            throw first.Origin.Source.At(1).Refuse(
                $"there is no column {Suggestion.Quote(zoneColumn)} to name the zones; {Suggestion.Hint(zoneColumn, first.Attributes)}");
        }

        string column = zoneColumn ?? UsualZones;
        bool hasZones = buses.Exists(bus => bus.Text(column) != "");
        if (hasZones && !hasLines)
        {
            _notes.LeftOut("Zones, since without lines the buses of each would be merged. They are in the column", column);
        }

        bool hasPlaces = buses.Exists(bus => bus.Number("x", 0) != 0 || bus.Number("y", 0) != 0);
        var table = new ImportedTable();
        foreach (var bus in buses)
        {
            Cell[] zone = hasZones && hasLines ? [("zone", ZoneOf(bus, column))] : [];
            Cell[] place = hasPlaces ? [("x", bus.Number("x", 0)), ("y", bus.Number("y", 0))] : [];
            table.Add([("id", bus.Name), .. zone, .. place]);
        }

        return table;
    }

    [GeneratedRegex(@"^(ac|dc|hvdc|el|elec|power)$|electricity|electric$|voltage", RegexOptions.IgnoreCase)]
    private static partial Regex Electric();

    private string ZoneOf(Component bus, string column)
    {
        if (bus.Text(column) is not "" and var zone)
        {
            return zone;
        }

        _notes.Assumed($"Buses with no {column} lie in the zone '{NoZone}'", bus.Name);
        return NoZone;
    }
}

using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs;

/// <summary>Tells the findings that may only follow from a value that has been refused already. They wait until that is mended.</summary>
internal sealed class FollowUpFindings
{
    private static readonly string[] SectionsNamingIds = ["strategies", "game", "uncertainty"];

    /// <summary>Keys that give a name, and keys that must find one.</summary>
    private static readonly string[] Names = ["id", "owner", "bus", "zone", "from", "to"];
    private static readonly string[] References = ["fuel", "seller", "buyer", "parent", "from", "to", "buses"];

    private readonly Reading _reading;
    private readonly bool _isTableUnread;
    private readonly HashSet<(string Table, int? Row)> _faultyRows = [];
    private readonly bool _isNameFaulty;

    public FollowUpFindings(MapNode root, IEnumerable<Finding> findings, Reading reading)
    {
        _reading = reading;
        _isTableUnread = StudyKeys.Tables.Keys.Any(table => root[table] is { } rows ? reading.IsExcused(rows) : reading.IsExcused(root, table));
        foreach (var finding in findings.Where(finding => finding.IsOfOneValue))
        {
            _faultyRows.Add(RowOf(finding));
            _isNameFaulty |= Names.Contains(finding.Path.Label);
        }

        foreach (string table in StudyKeys.Tables.Keys)
        {
            foreach (var (index, row) in ((root[table] as ListNode)?.Items ?? []).Index().Where(row => HasUnreadValue(row.Item)))
            {
                _faultyRows.Add((table, index));
                _isNameFaulty |= row is MapNode map && Names.Any(key => map[key] is { } name && reading.IsExcused(name));
            }
        }
    }

    public bool Contain(Finding finding)
    {
        var (section, row) = RowOf(finding);

        // A table that could not be read would make every use of its ids look wrong, and a series every count of hours.
        if ((_isTableUnread && (SectionsNamingIds.Contains(section) || finding.Path.Parent == KeyPath.Root))
            || (_reading.Series.HasFailed && finding.Path.Label is "start" or "distribution"))
        {
            return true;
        }

        bool seeksName = References.Contains(finding.Path.Label) || section is "strategies" or "game";
        return !finding.IsOfOneValue && ((row is not null && _faultyRows.Contains((section, row))) || (_isNameFaulty && seeksName));
    }

    private static (string Table, int? Row) RowOf(Finding finding) =>
        (finding.Path.Steps.First().Label, finding.Path.Steps.ElementAtOrDefault(1)?.Index);

    private bool HasUnreadValue(Node node) => _reading.IsExcused(node) || node switch
    {
        MapNode map => map.Entries.Any(entry => HasUnreadValue(entry.Value)),
        ListNode list => list.Items.Any(HasUnreadValue),
        _ => false,
    };
}

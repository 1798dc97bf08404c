using System.Collections;

namespace Windfall.Markets.Studies.Validation;

/// <summary>A record of a study with rules between its keys.</summary>
internal interface IChecked
{
    void Check(KeyPath path, Findings found);
}

/// <summary>Checks each key of a record against its descriptor, and then the record against its own rules.</summary>
internal static class KeyRules
{
    public static void Check(object record, KeyPath path, Findings found)
    {
        foreach (var key in StudyKey.Of(record.GetType()))
        {
            Check(key, record, path, found);
        }

        (record as IChecked)?.Check(path, found);
    }

    public static void Check(StudyKey key, object record, KeyPath parent, Findings found)
    {
        var (path, allowed) = (parent[key.Name], Allowed.Of(key.Described));
        int before = found.All.Count;
        switch (key.Property.GetValue(record))
        {
            case double number:
                found.Number(path, number, allowed);
                break;
            case int count:
                found.Number(path, count, allowed);
                break;
            case Hourly figure:
                found.Hourly(path, figure, allowed, key.Described.MayHaveGaps);
                break;
            case string name:
                found.Name(path, name);
                break;
            case IEnumerable rows when key.RowType is not null:
                object[] all = [.. rows.Cast<object>()];
                foreach (var (index, row) in found.Count(path, all.Length, key.Described.Limit, key.Name) ? all.Index() : [])
                {
                    Check(row, path.Row(index, IdOf(row)), found);
                }

                return;
            case { } section and not IEnumerable:
                Check(section, path, found);
                return;
        }

        found.MarkAsOfOneValue(before);
    }

    private static string? IdOf(object row) => row switch
    {
        Participant participant => participant.Id,
        Line line => line.Id,
        DcLink link => link.Id,
        NetworkBus bus => bus.Id,
        Fuel fuel => fuel.Id,
        _ => null,
    };
}

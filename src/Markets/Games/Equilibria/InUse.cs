namespace Windfall.Markets.Games.Equilibria;

/// <summary>Profiles or moves of a finite game, each of which stays for as long as it is of use now and then.</summary>
internal sealed class InUse<T>
    where T : notnull
{
    /// <summary>One is dropped after this many steps in which it was of no use.</summary>
    private const int Memory = 12;

    private readonly OrderedDictionary<T, int> _lastUse = [];

    public InUse(IEnumerable<T> first) => Use(first, step: 0);

    public T[] Items => [.. _lastUse.Keys];

    public void Use(IEnumerable<T> items, int step)
    {
        foreach (var item in items)
        {
            _lastUse[item] = step;
        }
    }

    public void DropUnused(int step)
    {
        foreach (var (stale, _) in _lastUse.Where(entry => entry.Value < step - Memory).ToList())
        {
            _lastUse.Remove(stale);
        }
    }
}

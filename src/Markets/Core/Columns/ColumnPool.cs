namespace Windfall.Markets.Core.Columns;

/// <summary>Lends the columns of a tile. All come back at once, so a tile allocates nothing.</summary>
internal sealed class ColumnPool
{
    private const int KeptLength = 1024;
    private const int WorthAligning = 256;
    private const int ValuesPerSlab = 16_384;
    private const int ValuesPerPage = 512;

    private readonly List<Column> _columns = [];
    private int _length;
    private int _lent;

    /// <summary>The scenarios in the current tile.</summary>
    public int Count { get; private set; }

    /// <summary>Normal numbers come sixteen at a time, so columns are padded to that.</summary>
    public static int Padded(int count) => (count + 15) & ~15;

    /// <summary>Takes back every column.</summary>
    public void Reset(int count)
    {
        (Count, _lent) = (count, 0);

        // A silo outlives its studies, so columns far too long for this one are dropped too.
        if (count > _length || _length > Math.Max(16 * count, KeptLength))
        {
            _columns.Clear();
            _length = Padded(count);
        }
    }

    /// <summary>A column of at least <see cref="Count"/> values, padded, holding leftovers.</summary>
    public Column Rent()
    {
        if (_lent == _columns.Count)
        {
            Grow();
        }

        return _columns[_lent++];
    }

    /// <summary>
    /// A core reads ahead past the end of a column, and both slow down if another core is writing there. So a pool's
    /// columns lie together in slabs, each with a page to spare.
    /// </summary>
    private void Grow()
    {
        if (_length < WorthAligning)
        {
            _columns.Add(new(new double[_length]));
            return;
        }

        int columns = Math.Clamp(_columns.Count, 1, Math.Max(ValuesPerSlab / _length, 1));
        var slab = new AlignedArray(columns * _length + ValuesPerPage);
        for (int column = 0; column < columns; column++)
        {
            _columns.Add(slab.ColumnAt(column * _length, _length));
        }
    }
}

using System.Runtime.CompilerServices;

namespace Windfall.Markets.Core.Columns;

/// <summary>A running sum of columns. It takes a column from its pool only once a term varies.</summary>
internal struct ColumnSum
{
    private double _constant;

    /// <summary>Zero until a term varies.</summary>
    private Column _varying;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Column term, ColumnPool pool)
    {
        if (term.IsConstant)
        {
            _constant += term.Constant;
        }
        else
        {
            Accumulate<ColumnArithmetic.Sum>(term, default, pool);
        }
    }

    public void Add(in ColumnSum other, ColumnPool pool)
    {
        _constant += other._constant;
        Add(other._varying, pool);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(Column a, Column b, ColumnPool pool)
    {
        if (a.IsConstant && b.IsConstant)
        {
            _constant += a.Constant * b.Constant;
        }
        else if (!a.IsZero && !b.IsZero)
        {
            Accumulate<ColumnArithmetic.ProductSum>(a, b, pool);
        }
    }

    public readonly Column Value(ColumnPool pool) => _varying.IsConstant ? _constant : pool.Add(_varying, _constant);

    /// <summary>Its sum over the scenarios.</summary>
    public readonly double Total(int count) => _constant * count + _varying.Total(count);

    private void Accumulate<TOperation>(Column a, Column b, ColumnPool pool)
        where TOperation : IColumnOperation
    {
        var before = _varying;
        if (before.IsConstant)
        {
            _varying = pool.Rent();
        }

        ColumnArithmetic.Fill<TOperation>(_varying, pool.Count, a, b, before);
    }
}

namespace Windfall.Markets.Games;

/// <summary>One player's action: a value for each of its choices.</summary>
internal sealed class Move : IEquatable<Move>
{
    private readonly int _hash;

    public Move(double[] values)
    {
        var hash = default(HashCode);
        foreach (double value in values)
        {
            hash.Add(value);
        }

        Values = values;
        _hash = hash.ToHashCode();
    }

    private Move(ActionKind kind)
    {
        Values = [];
        Kind = kind;
    }

    public static Move AsWritten { get; } = new(ActionKind.AsWritten);

    public static Move Truthful { get; } = new(ActionKind.Truthful);

    /// <summary>Orders moves lever by lever.</summary>
    public static IComparer<Move> Order { get; } = Comparer<Move>.Create((a, b) => a.Values.AsSpan().SequenceCompareTo(b.Values));

    public ActionKind Kind { get; }

    /// <summary>Empty unless it is chosen.</summary>
    public double[] Values { get; }

    public bool Equals(Move? other) => ReferenceEquals(this, other)
        || (other is not null && _hash == other._hash && Kind == other.Kind && Values.AsSpan().SequenceEqual(other.Values));

    public override bool Equals(object? obj) => Equals(obj as Move);

    public override int GetHashCode() => _hash;
}

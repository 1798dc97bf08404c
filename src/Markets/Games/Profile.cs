namespace Windfall.Markets.Games;

/// <summary>A move for each seat, which is a player's place in its game.</summary>
internal sealed class Profile : IEquatable<Profile>
{
    private readonly Move[] _moves;
    private readonly int _hash;

    public Profile(IEnumerable<Move> moves)
        : this(moves.ToArray())
    {
    }

    private Profile(Move[] moves)
    {
        var hash = default(HashCode);
        foreach (var move in moves)
        {
            hash.Add(move.GetHashCode());
        }

        _moves = moves;
        _hash = hash.ToHashCode();
    }

    public IReadOnlyList<Move> Moves => _moves;

    public Move this[int seat] => _moves[seat];

    public Profile With(int seat, Move move)
    {
        Move[] changed = [.. _moves];
        changed[seat] = move;
        return new(changed);
    }

    /// <summary>The others' part, which is the same whatever this seat plays.</summary>
    public Profile RivalsOf(int seat) => With(seat, Move.AsWritten);

    public bool Equals(Profile? other) => other is not null && _hash == other._hash && _moves.AsSpan().SequenceEqual(other._moves);

    public override bool Equals(object? obj) => Equals(obj as Profile);

    public override int GetHashCode() => _hash;
}

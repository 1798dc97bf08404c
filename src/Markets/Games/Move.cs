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

        (Values, _hash) = (values, hash.ToHashCode());
    }

    private Move(int code) => (Values, Code) = ([], code);

    public static Move AsWritten { get; } = new((int)ActionKind.AsWritten);

    public static Move Truthful { get; } = new((int)ActionKind.Truthful);

    /// <summary>In a row of a table: whatever the mixture has it play.</summary>
    public static Move Drawn { get; } = new(int.MaxValue);

    /// <summary>Orders moves lever by lever.</summary>
    public static IComparer<Move> Order { get; } = Comparer<Move>.Create((a, b) => a.Values.AsSpan().SequenceCompareTo(b.Values));

    public double[] Values { get; }

    /// <summary>What a table calls it, if it has no values.</summary>
    public int? Code { get; }

    public bool Equals(Move? other) => other is not null && _hash == other._hash && Code == other.Code && Values.AsSpan().SequenceEqual(other.Values);

    public override bool Equals(object? obj) => Equals(obj as Move);

    public override int GetHashCode() => _hash;
}

/// <summary>One entry of a mixture.</summary>
/// <param name="Moves">By seat, which is a player's place in its game.</param>
internal sealed record Play(Move[] Moves, double Probability);

internal static class Mixtures
{
    public static IEqualityComparer<Move[]> SameProfile { get; } = new ProfileComparer();

    public static Play[] Pure(Move[] profile) => [new(profile, 1)];

    public static Move[] With(this Move[] profile, int seat, Move move)
    {
        Move[] changed = [.. profile];
        changed[seat] = move;
        return changed;
    }

    /// <summary>The others' part of a mixture.</summary>
    public static Play[] RivalsOf(this Play[] plays, int seat) =>
        [.. plays.GroupBy(play => play.Moves.With(seat, Move.AsWritten), SameProfile).Select(same => new Play(same.Key, same.Sum(play => play.Probability)))];

    /// <summary>One player's moves, from the likeliest.</summary>
    public static (Move Move, double Probability)[] MovesOf(this Play[] plays, int seat) =>
        [.. plays.GroupBy(play => play.Moves[seat], (move, same) => (Move: move, Probability: same.Sum(play => play.Probability))).OrderByDescending(entry => entry.Probability)];

    public static Move[] Likeliest(this Play[] plays) => [.. plays[0].Moves.Select((_, seat) => plays.MovesOf(seat)[0].Move)];

    /// <summary>Draws in random order, each from its own slice of the probabilities, so that few of them represent the whole.</summary>
    public static T[] Sample<T>(IReadOnlyList<(T Item, double Probability)> items, int count, RandomStream random)
    {
        var drawn = new T[count];
        double total = items.Sum(item => item.Probability), reached = items[0].Probability;
        for (int draw = 0, at = 0; draw < count; draw++)
        {
            while (reached < (draw + random.Uniform(draw)) / count * total && at < items.Count - 1)
            {
                reached += items[++at].Probability;
            }

            drawn[draw] = items[at].Item;
        }

        return [.. drawn.Index().OrderBy(draw => random.Uniform(count + draw.Index)).Select(draw => draw.Item)];
    }

    private sealed class ProfileComparer : IEqualityComparer<Move[]>
    {
        public bool Equals(Move[]? a, Move[]? b)
        {
            int same = 0;
            while (same < a!.Length && (ReferenceEquals(a[same], b![same]) || a[same].Equals(b[same])))
            {
                same++;
            }

            return same == a.Length;
        }

        public int GetHashCode(Move[] moves)
        {
            int hash = 0;
            foreach (var move in moves)
            {
                hash = unchecked((hash * 1_000_003) + move.GetHashCode());
            }

            return hash;
        }
    }
}

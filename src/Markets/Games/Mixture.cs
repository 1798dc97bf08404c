namespace Windfall.Markets.Games;

internal readonly record struct Weighted<T>(T Item, double Probability);

/// <summary>Joint play: some profiles, each with its probability.</summary>
internal sealed class Mixture(IEnumerable<Weighted<Profile>> plays)
{
    public IReadOnlyList<Weighted<Profile>> Plays { get; } = [.. plays];

    public int Count => Plays.Count;

    public bool IsPure => Count == 1;

    public Profile[] Profiles => [.. Plays.Select(play => play.Item)];

    /// <summary>Each player's likeliest move, which need not be played together.</summary>
    public Profile LikeliestMoves => new(Plays[0].Item.Moves.Select((_, seat) => MovesOf(seat)[0].Item));

    public Profile LikeliestPlay => Plays.MaxBy(play => play.Probability).Item;

    public static Mixture Pure(Profile profile) => new([new(profile, 1)]);

    public Mixture RivalsOf(int seat) => new(Marginal(profile => profile.RivalsOf(seat)));

    /// <summary>From the likeliest.</summary>
    public Weighted<Move>[] MovesOf(int seat) => [.. Marginal(profile => profile[seat]).OrderByDescending(move => move.Probability)];

    private IEnumerable<Weighted<T>> Marginal<T>(Func<Profile, T> partOf)
        where T : notnull
    {
        OrderedDictionary<T, double> sums = [];
        foreach (var (profile, probability) in Plays)
        {
            var part = partOf(profile);
            sums[part] = sums.GetValueOrDefault(part) + probability;
        }

        return sums.Select(sum => new Weighted<T>(sum.Key, sum.Value));
    }
}

internal static class Sampling
{
    /// <summary>Draws in random order, each from its own slice of the probabilities, so that few of them represent the whole.</summary>
    public static T[] Sample<T>(this IReadOnlyList<Weighted<T>> items, int count, RandomStream random)
    {
        var drawn = items.AtQuantiles(Enumerable.Range(0, count).Select(draw => (draw + random.Uniform(draw)) / count));
        return [.. drawn.Index().OrderBy(draw => random.Uniform(count + draw.Index)).Select(draw => draw.Item)];
    }

    /// <summary>The middles of equal slices of the probabilities.</summary>
    public static T[] Spread<T>(this IReadOnlyList<Weighted<T>> items, int count) =>
        [.. items.AtQuantiles(Enumerable.Range(0, count).Select(slice => (slice + 0.5) / count))];

    /// <param name="shares">In rising order.</param>
    private static IEnumerable<T> AtQuantiles<T>(this IReadOnlyList<Weighted<T>> items, IEnumerable<double> shares)
    {
        double total = items.Sum(item => item.Probability);
        double reached = items[0].Probability;
        int place = 0;
        foreach (double share in shares)
        {
            while (reached < share * total && place < items.Count - 1)
            {
                place++;
                reached += items[place].Probability;
            }

            yield return items[place].Item;
        }
    }
}

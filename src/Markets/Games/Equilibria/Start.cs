namespace Windfall.Markets.Games.Equilibria;

/// <summary>Where play begins, and in which order the players move.</summary>
/// <param name="Order">The seats, as they take turns.</param>
/// <param name="Random">What the opening moves are drawn by. Null for the study's own levers.</param>
internal sealed record Start(int[] Order, RandomStream? Random)
{
    /// <summary>How much of the way from the study's levers to a drawn opening is tried, until one can be cleared.</summary>
    private static readonly double[] Shares = [1, 0.5, 0.25, 0.125];

    /// <summary>The study's own levers, with the players in its order.</summary>
    public static Start First(Game whole) => new(whole.SeatsAsWritten, Random: null);

    /// <summary>
    /// Each player moving first, and then random openings. Without a number in the study, they are the same whichever is first.
    /// </summary>
    /// <param name="count">With the first, which is left out.</param>
    public static Start[] Further(Game whole, int count)
    {
        int[] seats = [.. Enumerable.Range(0, whole.Players.Length)];
        var rotations = seats.Select(first => new Start([.. seats[first..], .. seats[..first]], Random: null)).ToList();
        var drawn = Enumerable.Range(1, count).Select(number =>
        {
            var random = whole.Random("starts").At(number);
            return new Start([.. seats.OrderBy(random.Uniform)], random);
        });

        int draws = whole.Settings.GivenStarts is null ? Math.Max(count - 1 - rotations.Count, 0) : count;
        rotations.RemoveAll(start => start.Order.SequenceEqual(whole.SeatsAsWritten));
        return [.. rotations.Concat(drawn.Take(draws)).Take(count - 1)];
    }

    public async Task<Profile> OpeningAsync(IPayoffs payoffs)
    {
        var written = new Profile(payoffs.Players.Select(player => player.Start));
        if (Random is not { } random)
        {
            return written;
        }

        Move[] drawn = [.. payoffs.Players.Select((player, seat) => Draw(player, random.At(seat)))];
        var openings = Array.ConvertAll(Shares, share => new Profile(written.Moves.Zip(drawn, (from, to) => Between(from, to, share))));
        var profits = (await payoffs.ProfitsAsync(openings, 0))[0];
        return openings.Where((_, place) => profits[place].Failure is null).FirstOrDefault(written);
    }

    private static Move Draw(Player player, RandomStream random)
    {
        var move = player.Truth;
        foreach (var (place, lever) in SearchLever.Of(player).Index())
        {
            move = lever.Set(move, lever.Round(lever.Low + lever.Width * random.Uniform(place)));
        }

        return move;
    }

    private static Move Between(Move from, Move to, double share) =>
        share == 1 ? to : new([.. from.Values.Zip(to.Values, (start, end) => start + share * (end - start))]);
}

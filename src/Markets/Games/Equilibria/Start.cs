namespace Windfall.Markets.Games.Equilibria;

/// <summary>Where play begins, and in which order the players move.</summary>
/// <param name="Order">The seats, as they take turns.</param>
/// <param name="Random">What the opening moves are drawn by. Null for the study's own levers.</param>
internal sealed record Start(int[] Order, RandomStream? Random)
{
    /// <summary>How much of the way from the study's levers to a drawn opening is tried, until one can be cleared.</summary>
    private static readonly double[] Shares = [1, 0.5, 0.25, 0.125];

    /// <param name="number">0 for the study's own levers and order.</param>
    public static Start Of(Game whole, int number)
    {
        int[] seats = [.. Enumerable.Range(0, whole.Players.Length)];
        var random = whole.Random("starts").At(number);
        return number == 0 ? new(seats, null) : new([.. seats.OrderBy(random.Uniform)], random);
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

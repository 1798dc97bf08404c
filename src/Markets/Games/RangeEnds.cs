namespace Windfall.Markets.Games;

/// <summary>Finds the levers that stand at an end of their range, where a step beyond would gain.</summary>
internal static class RangeEnds
{
    private const string Step = "looking beyond the ranges";

    /// <summary>A gain must be this many standard errors, since there may be a test for every period.</summary>
    private const double LeastErrors = 4;

    /// <summary>As shares of the range: one step of the grid, and a long one.</summary>
    private static readonly double[] Steps = [0.025, 0.25];

    /// <summary>The levers' names in results, in the player's order.</summary>
    /// <param name="responses">By game: the player's search there.</param>
    /// <param name="movesOf">What it plays, from the likeliest.</param>
    public static async Task<string[]> FindAsync(
        TableRunner runner, ChosenResponse[] responses, Func<ChosenResponse, IEnumerable<Move>> movesOf, int scenarios)
    {
        Probe[] probes = [.. responses.SelectMany(response => ProbesOf(response, [.. movesOf(response)]))];
        var played = await runner.PlayAllAsync(
            Step, Array.ConvertAll(probes, probe => probe.Response.Game.FreshTable([probe.Part], scenarios)));
        double errors = Math.Max(LeastErrors, Confidence.Multiplier(scenarios));
        bool Gains(Probe probe, PlayedTable table) => Enumerable.Range(1, Steps.Length).Select(row => table.Change(row))
            .Any(gain => gain.Mean > errors * gain.Se + 1000 * probe.Response.Search.Rounding);

        HashSet<string> gaining = [.. probes.Zip(played).Where(each => Gains(each.First, each.Second)).Select(each => each.First.Key)];
        bool IsAtFloor(ChosenResponse response) => response.Search.Player.Free is not null
            && movesOf(response).Any(new OfferSheet(response.Game, response.Search.Seat).ReachesFloor);

        string[] ofFreeOffers = Array.Exists(responses, IsAtFloor) ? [Levers.KeyOf(Lever.Markup)] : [];
        return [.. responses[0].Search.Player.Choices.Select(choice => choice.Key).Where(gaining.Contains).Union(ofFreeOffers)];
    }

    private static IEnumerable<Probe> ProbesOf(ChosenResponse response, Move[] moves)
    {
        var search = response.Search;
        foreach (var lever in SearchLever.Of(search.Player).Where(lever => !lever.Choice.IsFree))
        {
            foreach (var (end, outwards) in ((double, int)[])[(lever.Low, -1), (lever.High, 1)])
            {
                int[] PlacesAtEnd(Move move) =>
                    Array.FindAll(lever.Places, place => Math.Abs(move.Values[place] - end) <= 2 * MoveLine.Hair);
                if (Array.Find(moves, move => PlacesAtEnd(move).Length > 0) is not { } atEnd)
                {
                    continue;
                }

                var beyond = lever with { Places = PlacesAtEnd(atEnd) };
                Move[] tried = [atEnd, .. Steps.Select(share => beyond.SetBeyondRange(atEnd, end + outwards * share * lever.Width))];
                var rows = tried.Select(move => response.Game.Deviating(search.Seat, move));
                yield return new(response, lever.Choice.Key, response.Game.Part(rows, search.Rivals, search.Player.Profit));
            }
        }
    }

    private sealed record Probe(ChosenResponse Response, string Key, TablePart Part);
}

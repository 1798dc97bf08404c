namespace Windfall.Markets.Games.Equilibria;

/// <summary>The profits of profiles that have been played, so that a growing finite game pays only for its new cells.</summary>
/// <param name="seats">Whose profits are measured.</param>
internal sealed class PlayedProfiles(Game game, params int[] seats)
{
    private Dictionary<Move[], double[]> _profits = new(Mixtures.SameProfile);
    private Dictionary<Move[], double[]> _before = new(Mixtures.SameProfile);

    /// <summary>By measured seat. NaN if the profile cannot be cleared.</summary>
    public double[] this[Move[] profile] => _profits[profile];

    /// <summary>What it takes to know these profiles. It forgets all others, which keeps it as small as the game.</summary>
    public (PayoffTable? Table, Action<PlayedTable> Record) Ask(IEnumerable<Move[]> profiles)
    {
        (_before, _profits) = (_profits, _before);
        _profits.Clear();
        List<Move[]> fresh = [];
        foreach (var profile in profiles)
        {
            double[]? known = _before.GetValueOrDefault(profile);
            if (_profits.TryAdd(profile, known ?? new double[seats.Length]) && known is null)
            {
                fresh.Add(profile);
            }
        }

        void Record(PlayedTable answer)
        {
            foreach (var (row, profile) in fresh.Index())
            {
                _profits[profile] = [.. seats.Select((_, figure) => answer.Mean(row, figure))];
            }
        }

        return (fresh.Count == 0 ? null : game.Table(game.Part(fresh, [], Array.ConvertAll(seats, seat => game.Players[seat].Profit))), Record);
    }

    public static async Task PlayAsync(Game game, params (PayoffTable? Table, Action<PlayedTable> Record)[] questions)
    {
        var open = Array.FindAll(questions, question => question.Table is not null);
        foreach (var (question, answer) in open.Zip(await game.AskAsync([.. open.Select(question => question.Table!)])))
        {
            question.Record(answer);
        }
    }
}

namespace Windfall.Markets.Games.Payoffs;

/// <summary>Writes a game's questions as tables.</summary>
internal static class GameTables
{
    /// <summary>A row for each profile.</summary>
    public static TablePart Part(this Game game, IEnumerable<Profile> profiles, params int[] figures) =>
        game.Part(profiles.Select(profile => profile.Moves), Mixture.Pure(game.All(Move.AsWritten)), figures);

    /// <param name="rows">By row, then seat. Null stands for whatever the mixture has that seat play.</param>
    public static TablePart Part(this Game game, IEnumerable<IReadOnlyList<Move?>> rows, Mixture drawnFrom, params int[] figures)
    {
        var actions = Array.ConvertAll(game.Players, _ => new ActionList());
        var onlyPlay = drawnFrom.IsPure ? drawnFrom.LikeliestPlay : null;
        List<int?> entries = [];
        foreach (var row in rows)
        {
            for (int seat = 0; seat < actions.Length; seat++)
            {
                var move = row[seat] ?? onlyPlay?[seat];
                entries.Add(move is null ? null : actions[seat].PlaceOf(move));
            }
        }

        var plays = drawnFrom.IsPure ? [] : drawnFrom.Plays;
        int[] drawn = [.. plays.SelectMany(play => play.Item.Moves.Select((move, seat) => actions[seat].PlaceOf(move)))];
        TableSide[] sides = [.. game.Players.Zip(actions, (player, own) => own.SideOf(player))];
        return new(sides, [.. entries], figures, game.Periods, drawn, [.. plays.Select(play => play.Probability)]);
    }

    /// <summary>The row in which everybody plays the mixture.</summary>
    public static Move?[] Drawn(this Game game) => new Move?[game.Players.Length];

    /// <summary>The row in which one player leaves the mixture, unless its move is null.</summary>
    public static Move?[] Deviating(this Game game, int seat, Move? move)
    {
        var row = game.Drawn();
        row[seat] = move;
        return row;
    }

    /// <summary>On the scenarios of the search.</summary>
    public static PayoffTable Table(this Game game, TablePart part, TableDetail detail = TableDetail.Means) =>
        new([part], new(0, game.Scenarios), detail);

    /// <summary>The sum of some parts, on scenarios that no search has met.</summary>
    public static PayoffTable FreshTable(
        this Game game, IEnumerable<TablePart> parts, int scenarios, TableDetail detail = TableDetail.Paired) =>
        new([.. parts], new(game.Case.FirstFreshScenario, scenarios), detail);

    /// <summary>The estimated microseconds of playing one profile.</summary>
    public static double TrialCost(this Game game, int scenarios)
    {
        var part = game.Part([new Profile(game.Players.Select(player => player.Truth))]);
        return TableBatches.Cost(game.Written, new([part], new(0, scenarios), TableDetail.Means));
    }

    /// <summary>The distinct moves of one side, in the order in which they come up.</summary>
    private sealed class ActionList
    {
        private readonly OrderedDictionary<Move, int> _places = [];

        public int PlaceOf(Move move)
        {
            _places.TryAdd(move, _places.Count, out int place);
            return place;
        }

        public TableSide SideOf(Player player) =>
            new(player.Holder, player.Axes, [.. _places.Keys.Select(move => move.Kind)], [.. _places.Keys.Select(move => move.Values)]);
    }
}

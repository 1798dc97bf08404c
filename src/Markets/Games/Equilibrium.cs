namespace Windfall.Markets.Games;

/// <summary>Players take turns at best responses until none gains, play repeats itself, or the rounds run out.</summary>
internal sealed class Equilibrium(Laboratory laboratory, int point, Player[] players)
{
    private readonly PreparedCase _case = laboratory.Study.Cases[point];
    private readonly Levers[] _actions = Array.ConvertAll(players, player => player.Within(player.Start));

    /// <summary>By player: its last search, while nobody has moved since.</summary>
    private readonly BestResponse?[] _searches = new BestResponse?[players.Length];

    /// <summary>The actions at the start and after each round.</summary>
    private readonly List<Levers[]> _path = [];

    private int Rounds => _path.Count - 1;

    public static async Task<List<EquilibriumPoint>> RunAsync(Laboratory laboratory)
    {
        List<EquilibriumPoint> points = [];
        foreach (var (point, prepared) in laboratory.Study.Cases.Index())
        {
            points.Add(await new Equilibrium(laboratory, point, Player.All(laboratory, prepared)).PlayAsync());
        }

        return points;
    }

    private async Task<EquilibriumPoint> PlayAsync()
    {
        _path.Add([.. _actions]);
        int repeated;
        do
        {
            for (int turn = 0; turn < players.Length; turn++)
            {
                await RespondAsync(turn);
            }

            repeated = _path.FindIndex(earlier => earlier.SequenceEqual(_actions));
            _path.Add([.. _actions]);
        }
        while (repeated < 0 && Rounds < _case.Source.Simulation.Rounds);

        bool converged = repeated == Rounds - 1;
        return await DescribeAsync(converged, converged || repeated < 0 ? null : Profiles()[repeated..]);
    }

    private async Task RespondAsync(int turn)
    {
        var search = await SearchAsync(turn);
        if (search.Best is { } best && best.Gain.Mean > Math.Max(_case.Source.Simulation.Tolerance * search.Stake, search.Rounding))
        {
            _actions[turn] = best.Action;
            Array.Clear(_searches);
        }
    }

    private async Task<BestResponse> SearchAsync(int turn)
    {
        if (_searches[turn] is { } known)
        {
            return known;
        }

        var search = new BestResponse(laboratory, Holding(_actions), players[turn], Progress.Label(laboratory, point, $"round {Rounds + 1}, player {turn + 1} of {players.Length}"));
        await search.SearchAsync();
        return _searches[turn] = search;
    }

    private async Task<EquilibriumPoint> DescribeAsync(bool converged, ActionProfile[]? cycle)
    {
        Dictionary<string, PlayerEquilibrium> outcomes = [];
        foreach (var (turn, player) in players.Index())
        {
            var search = await SearchAsync(turn);
            outcomes[player.Id] = new(player.Describe(_actions[turn]), (await search.ConfirmAsync()).Gain, search.Profit);
        }

        // Fresh scenarios again, since the actions were fitted to those of the search.
        var tallies = await laboratory.RunAsync(new(
            Progress.Label(laboratory, point, $"comparing with truthful bids"), [Holding(new Levers[players.Length]), Holding(_actions)], _case.FirstFreshScenario));
        laboratory.Shedding.AddRange(tallies.Select(tally => tally.Shedding(_case)));
        return new()
        {
            Set = _case.Point.Set,
            Design = _case.Design.Name,
            Scenarios = _case.Scenarios,
            Hours = _case.Hours,
            Period = _case.Period,
            Seed = _case.Source.Simulation.Seed,
            Settlement = _case.RuleName(),
            Converged = converged,
            Rounds = Rounds,
            Tolerance = _case.Source.Simulation.Tolerance,
            Players = outcomes,
            Path = Profiles(),
            Cycle = cycle,
            System = tallies[1].Statistics(_case).System,
            TruthfulSystem = tallies[0].Statistics(_case).System,
            VersusTruthful = tallies[1].Differences(_case),
        };
    }

    private Trial Holding(Levers[] actions) => new(point, [.. players.Zip(actions, (player, action) => new HeldAction(player.Index, action))]);

    private ActionProfile[] Profiles() =>
        [.. _path.Select((actions, round) => new ActionProfile(round, players.Zip(actions).ToDictionary(held => held.First.Id, held => held.First.Describe(held.Second))))];
}

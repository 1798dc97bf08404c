namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// Some profiles are weighted so that the largest regret over some deviations is least. Searches add the deviations that this
/// overlooked. New profiles are drawn from the deviations that bind, player by player: against those they have no regret on
/// average (Hart and Schmeidler, 1989), so some of them must help.
/// </summary>
internal sealed class CorrelatedGame(IPayoffs payoffs, SearchRules rules, IEnumerable<Profile> start) : IGrowingGame
{
    private const int ProfilesPerStep = 48;
    private const int DeviationsPerStep = 16;
    private const int BindingMovesSwept = 2;

    /// <summary>What cannot be cleared counts as losing this many times the allowed regret.</summary>
    private const double Ruin = 1000;

    private readonly InUse<Profile> _profiles = new(start);
    private readonly InUse<Move>[] _deviations = [.. payoffs.Players.Select(player => new InUse<Move>(new Lattice(player, 1).All()))];

    /// <summary>By seat: the deviations that bound the last solution.</summary>
    private Weighted<Move>[][] _binding = [];

    /// <summary>The last solution's largest regret among the known deviations.</summary>
    private double _promised;
    private int _step;

    public string Activity => "correlating";

    public int MostSteps => 160;

    public int Patience => 40;

    private int Seats => payoffs.Players.Count;

    private RandomStream Random => rules.Random.For("profiles").At(_step);

    public async Task<Mixture?> SolveAsync(Regrets last, int step)
    {
        _step = step;
        var (profiles, rows) = await TabulateAsync(last);
        var solved = new CorrelatedPlay([.. rows.Select(row => row.Regrets)], rules.Random.For("pivots").At(step), payoffs.Work).Minimise();
        var play = new Mixture(profiles.Zip(solved.Weights, (profile, weight) => new Weighted<Profile>(profile, weight)).Where(each => each.Probability > 0));
        _promised = solved.Regret;
        _profiles.Use(play.Profiles, step);
        foreach (var row in rows.Where(row => CorrelatedPlay.Expected(row.Regrets, solved.Weights) > _promised - 1))
        {
            _deviations[row.Seat].Use([row.Move], step);
        }

        _binding = [.. Enumerable.Range(0, Seats).Select(seat => BindingOf(seat, rows, solved, play))];
        return play;
    }

    public async Task RespondAsync(Deviations deviations)
    {
        var binding = _binding[deviations.Seat];
        await deviations.TryAsync([binding.MaxBy(move => move.Probability).Item]);
        await BestResponse.SweepAsync(deviations, binding.Sample(BindingMovesSwept, Random.At(-1 - deviations.Seat)));
    }

    public double GoalFor(Mixture play) => Regrets.Aim;

    public Task<bool> GrowAsync(Regrets regrets)
    {
        for (int seat = 0; seat < Seats; seat++)
        {
            double known = Math.Max(_promised, 0) * regrets.Allowed(seat);
            var overlooked = regrets.Searches[seat].Tried.Where(attempt => attempt.IsFeasible && attempt.Gain.Mean > known);
            _deviations[seat].DropUnused(_step);
            _deviations[seat].Use(overlooked.OrderByDescending(attempt => attempt.Gain.Mean).Take(DeviationsPerStep).Select(attempt => attempt.Move), _step);
        }

        // Once the program has room to spare, more profiles would only take it further from what players do alone.
        if (_promised > 0)
        {
            Move[][] drawn = [.. _binding.Select((binding, seat) => binding.Sample(ProfilesPerStep, Random.At(seat)))];
            _profiles.DropUnused(_step);
            _profiles.Use(Enumerable.Range(0, ProfilesPerStep).Select(draw => new Profile(drawn.Select(own => own[draw]))), _step);
        }

        return Task.FromResult(true);
    }

    /// <summary>A player with no deviation that binds is content, and goes on as it plays.</summary>
    private static Weighted<Move>[] BindingOf(int seat, Row[] rows, LeastRegret solved, Mixture play)
    {
        Weighted<Move>[] binding =
        [
            .. from row in rows.Index()
               where row.Item.Seat == seat && solved.Binding[row.Index] > 0
               select new Weighted<Move>(row.Item.Move, solved.Binding[row.Index]),
        ];
        return binding.Length > 0 ? [.. binding.OrderBy(move => move.Item, Move.Order)] : play.MovesOf(seat);
    }

    /// <summary>The profiles that can be cleared, and each deviation's regrets in them.</summary>
    private async Task<(Profile[] Profiles, Row[] Rows)> TabulateAsync(Regrets last)
    {
        var all = _profiles.Items;
        var own = await payoffs.ProfitsAsync(all, [.. Enumerable.Range(0, Seats)]);
        int[] feasible = [.. Enumerable.Range(0, all.Length).Where(place => own[0][place].Failure is null)];
        var profiles = Array.ConvertAll(feasible, place => all[place]);
        var bySeat = await payoffs.InStepAsync(Seats, (inStep, seat) =>
            RowsOfAsync(inStep, seat, profiles, Array.ConvertAll(feasible, place => own[seat][place].Mean), last.Allowed(seat)));
        return (profiles, [.. bySeat.SelectMany(rows => rows)]);
    }

    private async Task<Row[]> RowsOfAsync(IPayoffs inStep, int seat, Profile[] profiles, double[] own, double allowed)
    {
        Move[] moves = [.. _deviations[seat].Items.Order(Move.Order)];
        var cells = (await inStep.ProfitsAsync([.. profiles.SelectMany(profile => moves.Select(move => profile.With(seat, move)))], seat))[0];
        double RegretOf(int move, int profile) =>
            cells[profile * moves.Length + move] is { Failure: null } cell ? (cell.Mean - own[profile]) / allowed : -Ruin;

        return [.. moves.Select((move, place) => new Row(seat, move, [.. profiles.Select((_, profile) => RegretOf(place, profile))]))];
    }

    /// <param name="Regrets">By profile, in units of what is allowed.</param>
    private sealed record Row(int Seat, Move Move, double[] Regrets);
}

namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// Some profiles are weighted so that the largest regret over some deviations is least. Searches add the deviations that this
/// overlooked. New profiles are drawn from the deviations that bind, player by player: against those they have no regret on
/// average (Hart and Schmeidler, 1989), so some of them must help.
/// </summary>
internal sealed class CorrelatedGame : IGrowingGame
{
    private const int MostProfilesPerStep = 48;
    private const int FewestProfilesPerStep = 4;

    /// <summary>It begins with as many profiles as this many steps would add.</summary>
    private const int StepsOfStart = 5;

    /// <summary>The estimated microseconds of playing each new profile of a step once.</summary>
    private const double WorkOfNewProfiles = 50_000;

    private const int BindingMovesSwept = 2;

    private readonly IPayoffs _payoffs;
    private readonly SearchRules _rules;
    private readonly int _profilesPerStep;
    private readonly InUse<Profile> _profiles;
    private readonly InUse<Move>[] _deviations;

    /// <summary>By seat: the deviations that bound the last solution.</summary>
    private Weighted<Move>[][] _binding = [];

    /// <summary>The last solution's largest regret among the known deviations.</summary>
    private double _promised;
    private int _step;

    /// <param name="start">Profiles to begin with, of which a dear game takes only the last.</param>
    /// <param name="known">Play whose best responses are the first deviations.</param>
    public CorrelatedGame(IPayoffs payoffs, SearchRules rules, IEnumerable<Profile> start, Regrets known)
    {
        _payoffs = payoffs;
        _rules = rules;
        double affordable = WorkOfNewProfiles / payoffs.TrialCost(payoffs.Scenarios);
        _profilesPerStep = (int)Math.Clamp(affordable, FewestProfilesPerStep, MostProfilesPerStep);
        _profiles = new(start.Distinct().TakeLast(StepsOfStart * _profilesPerStep));
        _deviations = Array.ConvertAll(known.Searches, search => new InUse<Move>(FirstDeviations(search)));
    }

    public string Activity => "correlating";

    public int MostSteps => 160;

    public int Patience => 40;

    public bool IsStuck => false;

    /// <summary>The finite game as it was last solved.</summary>
    public RegretTable? Table { get; private set; }

    /// <summary>Whether each further profile and deviation has to be paid for with care.</summary>
    private bool IsDear => _profilesPerStep < MostProfilesPerStep;

    private int DeviationsPerStep => IsDear ? 2 : 16;

    private RandomStream Random => _rules.Random.For("profiles").At(_step);

    public async Task<Mixture?> SolveAsync(Regrets last, int step)
    {
        _step = step;
        double[] allowed = [.. last.Searches.Select(search => last.Allowed(search.Seat))];
        Table = await RegretTable.MeasureAsync(_payoffs, _profiles.Items, Array.ConvertAll(_deviations, own => own.Items), allowed);
        var solved = Table.Program(_rules.Random.For("pivots").At(step), _payoffs.Work).Minimise();
        var weighted = Table.Profiles.Zip(solved.Weights, (profile, weight) => new Weighted<Profile>(profile, weight));
        var play = new Mixture(weighted.Where(each => each.Probability > 0));
        _promised = solved.Regret;
        _profiles.Use(play.Profiles, step);
        foreach (var row in Table.Rows.Where(row => CorrelatedPlay.Expected(row.Regrets, solved.Weights) > _promised - 1))
        {
            _deviations[row.Seat].Use([row.Move], step);
        }

        _binding = [.. _deviations.Select((_, seat) => BindingOf(seat, Table.Rows, solved, play))];
        return play;
    }

    public async Task RespondAsync(Deviations deviations)
    {
        if (CurveResponse.LineOf(deviations.Payoffs, deviations.Seat) is { } line)
        {
            await CurveResponse.EstimateAsync(deviations, line);
            return;
        }

        var binding = _binding[deviations.Seat];
        await deviations.TryAsync([binding.MaxBy(move => move.Probability).Item]);
        await BestResponse.SweepAsync(deviations, binding.Sample(BindingMovesSwept, Random.At(-1 - deviations.Seat)));
    }

    public double GoalFor(Mixture play) => Regrets.Aim;

    public Task<bool> GrowAsync(Regrets regrets)
    {
        foreach (var (seat, deviations) in _deviations.Index())
        {
            double known = Math.Max(_promised, 0) * regrets.Allowed(seat);
            var overlooked = regrets.Searches[seat].Tried.Where(attempt => attempt.IsFeasible && attempt.Gain.Mean > known);
            var largest = overlooked.OrderByDescending(attempt => attempt.Gain.Mean).Take(DeviationsPerStep);
            deviations.DropUnused(_step);
            deviations.Use(largest.Select(attempt => attempt.Move), _step);
        }

        // Once the program has room to spare, more profiles would only take it further from what players do alone.
        if (_promised > 0)
        {
            Move[][] drawn = [.. _binding.Select((binding, seat) => binding.Sample(_profilesPerStep, Random.At(seat)))];
            _profiles.DropUnused(_step);
            _profiles.Use(Enumerable.Range(0, _profilesPerStep).Select(draw => new Profile(drawn.Select(own => own[draw]))), _step);
        }

        return Task.FromResult(true);
    }

    /// <summary>A player with no deviation that binds is content, and goes on as it plays.</summary>
    private static Weighted<Move>[] BindingOf(int seat, DeviationRow[] rows, LeastRegret solved, Mixture play)
    {
        Weighted<Move>[] binding =
        [
            .. from row in rows.Index()
               where row.Item.Seat == seat && solved.Binding[row.Index] > 0
               select new Weighted<Move>(row.Item.Move, solved.Binding[row.Index]),
        ];
        return binding.Length > 0 ? [.. binding.OrderBy(move => move.Item, Move.Order)] : play.MovesOf(seat);
    }

    private Move[] FirstDeviations(Deviations search)
    {
        Move response = search.Best?.Move ?? search.Player.Truth;
        return IsDear ? [response] : [response, .. new Lattice(search.Player, 1).All()];
    }
}

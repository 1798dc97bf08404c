namespace Windfall.Markets.Games.Responses;

/// <summary>What one player earns by leaving some play, for each move that has been tried. None is played twice.</summary>
internal sealed class Deviations(IPayoffs payoffs, int seat, Mixture play)
{
    private const int KeptAttempts = 4;

    /// <summary>So many are tried whatever they cost, or nothing at all could be said.</summary>
    private const int FewestMoves = 3;

    private readonly OrderedDictionary<Move, Attempt> _tried = [];
    private readonly Move _truth = payoffs.Players[seat].Truth;
    private Estimate? _profit;

    /// <summary>It changes when the search goes on in step with others.</summary>
    public IPayoffs Payoffs { get; set; } = payoffs;

    public int Seat => seat;

    public Player Player => Payoffs.Players[seat];

    /// <summary>What it deviates from.</summary>
    public Mixture Play => play;

    public Mixture Rivals { get; } = play.RivalsOf(seat);

    /// <summary>Whether attempts have standard errors, for which pure play is played again beside them.</summary>
    public bool MeasuresErrors { get; init; }

    public IEnumerable<Attempt> Tried => _tried.Values;

    /// <summary>Before it deviates.</summary>
    public Estimate Profit => _profit ?? throw new InvalidOperationException("Nothing has been played yet.");

    /// <inheritdoc cref="IPayoffs.StakeAsync"/>
    public double Stake { get; private set; }

    /// <summary>Profits closer than this differ by rounding alone.</summary>
    public double Rounding => 1e-6 + 1e-9 * Math.Abs(Profit.Mean);

    /// <summary>The estimated microseconds of trying one move.</summary>
    public double MoveCost => Payoffs.TrialCost(Payoffs.Scenarios) * Rivals.Count;

    /// <summary>Whether its whole range has been searched as closely as a reported figure needs.</summary>
    public bool IsSearched { get; set; }

    /// <summary>For free offers: none gain more in the day-ahead market. Null unless that is proven.</summary>
    public double? GainBound { get; set; }

    /// <summary>Whether moves were left out for want of effort.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>The best move on the search's scenarios; null if none is feasible.</summary>
    public Attempt? Best => BestOf(Tried);

    /// <summary>Null if it has not been tried.</summary>
    public Attempt? Find(Move move) => _tried.GetValueOrDefault(move);

    /// <summary>Among equally good moves, the one nearest the truth.</summary>
    public Attempt? BestOf(IEnumerable<Attempt> attempts)
    {
        Attempt[] feasible = [.. attempts.Where(attempt => attempt is { IsFeasible: true, Scenarios: null })];
        double? most = feasible.Max(attempt => (double?)attempt.Gain.Mean);
        return feasible.Where(attempt => attempt.Gain.Mean >= most - Rounding).MinBy(attempt => Player.Distance(attempt.Move, _truth));
    }

    public void Note(Attempt attempt) => _tried[attempt.Move] = attempt;

    public void Drop(Func<Attempt, bool> isUnwanted)
    {
        if (Tried.Any(isUnwanted))
        {
            KeepOnly([.. Tried.Where(attempt => !isUnwanted(attempt))]);
        }
    }

    /// <summary>Whether what is left of the effort pays for so many moves. If not, the search is cut short.</summary>
    public bool Affords(double moves)
    {
        bool affords = moves * MoveCost <= Payoffs.Work.Left;
        WasCutShort |= !affords;
        return affords;
    }

    /// <summary>The expected profit along each line.</summary>
    public async Task<ProfitCurve[]> CurvesAsync(params MoveLine[] lines)
    {
        var curves = await Payoffs.Lines.CurvesAsync(seat, Rivals.Profiles, lines);
        ProfitCurve Expected(ProfitCurve[] byPlay) =>
            ProfitCurve.Mix([.. byPlay.Zip(Rivals.Plays, (curve, rivals) => new Weighted<ProfitCurve>(curve, rivals.Probability))]);

        return Array.ConvertAll(curves, Expected);
    }

    /// <summary>Forgets all but the best few, as a year of periods has too many to keep.</summary>
    public void KeepOnlyBest()
    {
        var highest = Tried.Where(attempt => attempt.IsFeasible).OrderByDescending(attempt => attempt.Gain.Mean).Take(KeptAttempts);
        Attempt?[] kept = [.. highest, _tried.GetValueOrDefault(_truth), Best];
        KeepOnly([.. kept.OfType<Attempt>()]);
        _tried.TrimExcess();
    }

    /// <summary>Neighbours are played one after the other, since they often leave a period as it was.</summary>
    /// <exception cref="ClearingException">The play itself cannot be cleared.</exception>
    public async Task TryAsync(IEnumerable<Move> moves)
    {
        Move[] untried = [.. moves.Distinct().Where(move => Find(move)?.IsEstimate != false).Order(Move.Order)];
        if (!Affords(untried.Length))
        {
            int affordable = Math.Max((int)(Payoffs.Work.Left / MoveCost), FewestMoves - _tried.Count);
            untried = [.. Array.ConvertAll(untried, move => new Weighted<Move>(move, 1)).Spread(affordable).Distinct()];
        }

        await (Race.Pays(this, untried.Length) ? Race.RunAsync(this, untried) : MeasureAsync(untried));
    }

    /// <summary>On all the scenarios.</summary>
    public async Task MeasureAsync(Move[] moves)
    {
        if (moves.Length == 0 && _profit is not null)
        {
            return;
        }

        var measured = MeasuresErrors
            ? await Payoffs.CompareAsync(seat, play.LikeliestPlay, moves, Payoffs.Scenarios)
            : await MeasureMeansAsync(moves);
        if (_profit is null)
        {
            _profit = measured.Profit;
            Stake = await Payoffs.StakeAsync(seat, play, _profit.Mean);
        }

        Array.ForEach(measured.Attempts, Note);
    }

    private void KeepOnly(Attempt[] kept)
    {
        _tried.Clear();
        Array.ForEach(kept, Note);
    }

    private async Task<Comparison> MeasureMeansAsync(Move[] moves)
    {
        // In pure play its own move can travel with the others.
        Move[] asked = play.IsPure ? [play.LikeliestPlay[seat], .. moves] : moves;
        var profits = asked.Length == 0 ? [] : await Payoffs.ExpectedProfitsAsync(seat, Rivals, asked);
        var own = play.IsPure ? profits[0] : _profit is null ? await ProfitOfMixtureAsync() : new(_profit.Mean);
        if (own.Failure is { } why)
        {
            throw new ClearingException(why);
        }

        Attempt AttemptOf(Move move, Payoff profit) => profit.Failure is { } failure
            ? Attempt.Failed(move, failure)
            : new(move, new(profit.Mean + 0.0, 0), new(profit.Mean - own.Mean + 0.0, 0));

        return new(new(own.Mean + 0.0, 0), [.. moves.Zip(profits[^moves.Length..], AttemptOf)]);
    }

    private async Task<Payoff> ProfitOfMixtureAsync()
    {
        var profits = (await Payoffs.ProfitsAsync(play.Profiles, seat))[0];
        double mean = play.Plays.Zip(profits, (each, profit) => each.Probability * profit.Mean).Sum();
        return new(mean, profits.Select(profit => profit.Failure).FirstOrDefault(failure => failure is not null));
    }
}

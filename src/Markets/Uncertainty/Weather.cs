namespace Windfall.Markets.Uncertainty;

/// <summary>A farm's true ranges, cut to its room, and the deviation of its error.</summary>
internal readonly record struct Spread(double Down, double Up, double Deviation);

/// <summary>The true distribution of every farm's output and every consumer's demand. Periods index the series.</summary>
internal sealed class Weather
{
    private readonly long _seed;
    private readonly bool[] _steady;
    private readonly Marginal?[] _steadyMarginals;

    /// <param name="participants">Each kind together.</param>
    public Weather(MarketCase source, IReadOnlyList<Participant> participants, int seriesLength)
    {
        (Participants, _seed, FirstPeriod) = (participants, source.Simulation.Seed, source.Simulation.FirstHour);
        (Distribution, Autocorrelation) = (source.Uncertainty.Effective, CorrelationOfPeriods(source));
        PeriodsPerHour = source.Simulation.PeriodLength.PerHour;
        Farms = new(participants.TakeWhile(participant => participant is not WindFarm).Count(), source.Wind.Count);
        Uncertain = [.. Enumerable.Range(0, participants.Count).Where(index => participants[index] is WindFarm or Demand)];
        Tripping = [.. Enumerable.Range(0, participants.Count).Where(index => participants[index] is ConventionalUnit { TripRate: > 0 })];
        Listed = source.Uncertainty.Outcomes.Count > 0 ? new(this, source.Uncertainty.Outcomes) : null;
        Joint = Distribution switch
        {
            Distribution.Outcomes => Listed,
            Distribution.History or Distribution.Replay => new History(this, seriesLength, source.Simulation.PeriodLength, source.Simulation.SeriesStart),
            Distribution.Budget => new BudgetSet(this, source.Market.Budget ?? Farms.Count),
            _ => null,
        };
        Correlation = Joint is null ? Correlation.Of(source, [.. participants.OfType<WindFarm>()]) : new(0, null);
        Noisy = [.. Enumerable.Range(0, participants.Count).Where(HasNormalError)];
        _steady = [.. participants.Select((participant, index) => participant.Series().Count == 0 && RangeSource(index) is null && Joint?.Covers(index) != true)];
        _steadyMarginals = new Marginal?[participants.Count];
    }

    public IReadOnlyList<Participant> Participants { get; }

    public Interval Farms { get; }

    /// <summary>The farms and consumers.</summary>
    public int[] Uncertain { get; }

    /// <summary>The units that can fail.</summary>
    public int[] Tripping { get; }

    public int PeriodsPerHour { get; }

    public int FirstPeriod { get; }

    public Distribution Distribution { get; }

    public double Autocorrelation { get; }

    public Correlation Correlation { get; }

    public ListedOutcomes? Listed { get; }

    /// <summary>Under <c>replay</c> this is the history, which is all that anyone can know beforehand.</summary>
    public IJointDistribution? Joint { get; }

    /// <summary>The participants whose error follows z.</summary>
    public int[] Noisy { get; }

    /// <summary>Whether a period has only a few realisations, so that scenarios meet the same ones again.</summary>
    public bool Recurs => Distribution is Distribution.History or Distribution.Outcomes && Noisy.Length == 0;

    public RandomStream Stream(Purpose purpose) => new(_seed, purpose);

    public bool IsFarm(int participant) => participant >= Farms.First && participant < Farms.End;

    /// <summary>Whether nothing about the participant changes from period to period.</summary>
    public bool IsSteady(int participant) => _steady[participant];

    public Hourly? Actual(int participant) => (Participants[participant] as WindFarm)?.Actual ?? (Participants[participant] as Demand)?.Actual;

    /// <summary>A farm's forecast, or a consumer's true quantity.</summary>
    public double Forecast(int participant, int period) => Participants[participant] switch
    {
        WindFarm farm => farm.Forecast[period],
        Demand { Quantity: { } quantity } => quantity[period],
        Demand { Price: { } price, Slope: { } slope } => Math.Max(price[period], 0) / slope[period],
        _ => 0,
    };

    /// <summary>What a farm's output, or a consumer's demand, leaves the system short of against its forecast.</summary>
    public double Shortfall(int participant, int period, double value) => (IsFarm(participant) ? 1 : -1) * (Forecast(participant, period) - value);

    public double Ceiling(int participant, int period) => (Participants[participant] as WindFarm)?.Capacity?[period] ?? double.PositiveInfinity;

    public double Cut(int participant, int period, double value) => Math.Clamp(value, 0, Ceiling(participant, period));

    public Spread Spread(int participant, int period)
    {
        var farm = (WindFarm)Participants[participant];
        double forecast = farm.Forecast[period];
        double down = (farm.RangeDown ?? farm.RangeUp)?[period] ?? 2 * farm.ErrorSd?[period] ?? 0;
        double up = (farm.RangeUp ?? farm.RangeDown)?[period] ?? 2 * farm.ErrorSd?[period] ?? 0;
        foreach (var (_, value) in RangeSource(participant)?.Support(participant, period) ?? [])
        {
            (down, up) = (Math.Max(down, forecast - value), Math.Max(up, value - forecast));
        }

        return new(Math.Min(down, forecast), Math.Min(up, Math.Max(Ceiling(participant, period) - forecast, 0)), farm.ErrorSd?[period] ?? (down + up) / 4);
    }

    /// <summary>The distribution of a farm or consumer that <see cref="Joint"/> does not cover.</summary>
    public Marginal Marginal(int participant, int period) =>
        _steady[participant] ? _steadyMarginals[participant] ??= CreateMarginal(participant, period) : CreateMarginal(participant, period);

    /// <summary>Whether the participant's own <c>bias</c> and error keys describe it.</summary>
    public bool FollowsOwnKeys(int participant) => Joint is null
        || (!IsFarm(participant) && !Joint.Covers(participant) && Distribution is Distribution.Budget or Distribution.History);

    /// <summary>The study gives it between hours.</summary>
    private static double CorrelationOfPeriods(MarketCase source) => source.Simulation.PeriodLength.Hours is var hours and not 1
        ? Math.Pow(source.Uncertainty.Autocorrelation, hours)
        : source.Uncertainty.Autocorrelation;

    /// <summary>The outcomes or history that give the ranges of a farm that states none.</summary>
    private IJointDistribution? RangeSource(int participant) =>
        Participants[participant] is WindFarm { RangeDown: null, RangeUp: null, ErrorSd: null }
        && (Joint as History ?? (IJointDistribution?)Listed) is { } source && source.Covers(participant) ? source : null;

    private bool HasNormalError(int participant) => FollowsOwnKeys(participant) && Participants[participant] switch
    {
        WindFarm farm => RangeSource(participant) is not null || farm.ErrorSd.IsEverPositive()
            || ((farm.ErrorSd is null || Distribution == Distribution.Uniform) && (farm.RangeDown.IsEverPositive() || farm.RangeUp.IsEverPositive())),
        Demand demand => demand.ErrorSd.IsEverPositive(),
        _ => false,
    };

    private Marginal CreateMarginal(int participant, int period)
    {
        double forecast = Forecast(participant, period), ceiling = Ceiling(participant, period);
        if (!FollowsOwnKeys(participant))
        {
            return new NormalMarginal(forecast, 0, ceiling);
        }

        if (Participants[participant] is Demand demand)
        {
            return new NormalMarginal(forecast + demand.Bias[period], demand.ErrorSd[period], ceiling);
        }

        double mean = forecast + ((WindFarm)Participants[participant]).Bias[period];
        var (down, up, deviation) = Spread(participant, period);
        return Distribution switch
        {
            Distribution.Normal => new NormalMarginal(mean, deviation, ceiling),
            Distribution.Uniform when down + up > 0 => new UniformMarginal(mean - down, mean + up, ceiling),
            Distribution.Beta when deviation > 0 && mean > 0 && mean < ceiling => deviation * deviation < mean * (ceiling - mean)
                ? new BetaMarginal(mean, deviation, ceiling)
                : throw new StudyException($"wind.{Participants[participant].Id}", "no beta distribution has this mean and so large a deviation; give a smaller error_sd"),
            _ => new NormalMarginal(mean, 0, ceiling),
        };
    }
}

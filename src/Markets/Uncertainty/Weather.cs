using Windfall.Markets.Execution;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Uncertainty;

/// <summary>A farm's true ranges, cut to its room, and the deviation of its error.</summary>
internal readonly record struct Spread(double Down, double Up, double Deviation);

/// <summary>The true distribution of every farm's output and every consumer's demand. Hours index the series.</summary>
internal sealed class Weather
{
    private readonly long _seed;
    private readonly bool[] _steady;
    private readonly Marginal?[] _steadyMarginals;

    /// <param name="participants">Units, then farms, then demand.</param>
    public Weather(MarketCase source, IReadOnlyList<Participant> participants, int seriesLength)
    {
        (Participants, _seed, FirstHour) = (participants, source.Simulation.Seed, source.Simulation.FirstHour);
        (Distribution, Autocorrelation) = (source.Uncertainty.Effective, source.Uncertainty.Autocorrelation);
        Farms = new(source.Conventional.Count, source.Wind.Count);
        Listed = source.Uncertainty.Outcomes.Count > 0 ? new(this, source.Uncertainty.Outcomes) : null;
        Joint = Distribution switch
        {
            Distribution.Outcomes => Listed,
            Distribution.History or Distribution.Replay => new History(this, seriesLength, source.Simulation.SeriesStart?.Hour ?? 0),
            Distribution.Budget => new BudgetSet(this, source.Market.Budget ?? Farms.Count),
            _ => null,
        };
        Correlation = Joint is null ? Correlation.Of(source, [.. participants.OfType<WindFarm>()]) : new(0, null);
        Noisy = [.. Enumerable.Range(0, participants.Count).Where(HasNormalError)];
        _steady = [.. participants.Select((participant, index) => !participant.Series().Any() && RangeSource(index) is null && Joint?.Covers(index) != true)];
        _steadyMarginals = new Marginal?[participants.Count];
    }

    public IReadOnlyList<Participant> Participants { get; }

    public Interval Farms { get; }

    public int FirstHour { get; }

    public Distribution Distribution { get; }

    public double Autocorrelation { get; }

    public Correlation Correlation { get; }

    public ListedOutcomes? Listed { get; }

    /// <summary>Under <c>replay</c> this is the history, which is all that anyone can know beforehand.</summary>
    public IJointDistribution? Joint { get; }

    /// <summary>The participants whose error follows z.</summary>
    public int[] Noisy { get; }

    public RandomStream Stream(Purpose purpose) => new(_seed, purpose);

    public bool IsFarm(int participant) => participant >= Farms.First && participant < Farms.End;

    /// <summary>Whether nothing about the participant changes from hour to hour.</summary>
    public bool IsSteady(int participant) => _steady[participant];

    public Hourly? Actual(int participant) => (Participants[participant] as WindFarm)?.Actual ?? (Participants[participant] as Demand)?.Actual;

    /// <summary>A farm's forecast, or a consumer's true quantity.</summary>
    public double Forecast(int participant, int hour) => Participants[participant] switch
    {
        WindFarm farm => farm.Forecast[hour],
        Demand { Quantity: { } quantity } => quantity[hour],
        Demand { Price: { } price, Slope: { } slope } => Math.Max(price[hour], 0) / slope[hour],
        _ => 0,
    };

    /// <summary>What a farm's output, or a consumer's demand, leaves the system short of against its forecast.</summary>
    public double Shortfall(int participant, int hour, double value) => (IsFarm(participant) ? 1 : -1) * (Forecast(participant, hour) - value);

    public double Cut(int participant, int hour, double value) => Math.Clamp(value, 0, Ceiling(participant, hour));

    public Spread Spread(int participant, int hour)
    {
        var farm = (WindFarm)Participants[participant];
        double forecast = farm.Forecast[hour];
        double down = (farm.RangeDown ?? farm.RangeUp)?[hour] ?? 2 * farm.ErrorSd?[hour] ?? 0;
        double up = (farm.RangeUp ?? farm.RangeDown)?[hour] ?? 2 * farm.ErrorSd?[hour] ?? 0;
        foreach (var (_, value) in RangeSource(participant)?.Support(participant, hour) ?? [])
        {
            (down, up) = (Math.Max(down, forecast - value), Math.Max(up, value - forecast));
        }

        return new(Math.Min(down, forecast), Math.Min(up, Math.Max(Ceiling(participant, hour) - forecast, 0)), farm.ErrorSd?[hour] ?? (down + up) / 4);
    }

    /// <summary>The distribution of a farm or consumer that <see cref="Joint"/> does not cover.</summary>
    public Marginal Marginal(int participant, int hour) =>
        _steady[participant] ? _steadyMarginals[participant] ??= CreateMarginal(participant, hour) : CreateMarginal(participant, hour);

    /// <summary>Whether the participant's own <c>bias</c> and error keys describe it.</summary>
    public bool FollowsOwnKeys(int participant) => Joint is null
        || (!IsFarm(participant) && !Joint.Covers(participant) && Distribution is Distribution.Budget or Distribution.History);

    private double Ceiling(int participant, int hour) => (Participants[participant] as WindFarm)?.Capacity?[hour] ?? double.PositiveInfinity;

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

    private Marginal CreateMarginal(int participant, int hour)
    {
        double forecast = Forecast(participant, hour), ceiling = Ceiling(participant, hour);
        if (!FollowsOwnKeys(participant))
        {
            return new NormalMarginal(forecast, 0, ceiling);
        }

        if (Participants[participant] is Demand demand)
        {
            return new NormalMarginal(forecast + demand.Bias[hour], demand.ErrorSd[hour], ceiling);
        }

        double mean = forecast + ((WindFarm)Participants[participant]).Bias[hour];
        var (down, up, deviation) = Spread(participant, hour);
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

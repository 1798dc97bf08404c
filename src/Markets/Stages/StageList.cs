using System.Runtime.CompilerServices;

namespace Windfall.Markets.Stages;

/// <summary>The stages that a case's periods pass through, in order. A participant's accounts are a sum over them.</summary>
/// <param name="markets">The day-ahead market, and any that follow it.</param>
internal sealed class StageList(MarketStage[] markets, RealTimeStage realTime)
{
    private readonly Stage[] _all = [.. markets, realTime];
    private readonly Shortcuts _allowed = AllowedBy(markets, realTime);

    public IReadOnlyList<MarketStage> Markets => markets;

    public MarketStage DayAhead => markets[0];

    /// <summary>The places of the markets after the first that take no new bids, in order. An intraday auction comes before them.</summary>
    public int[] Following { get; } = [.. Enumerable.Range(1, markets.Length - 1).Where(place => markets[place] is not IntradayStage)];

    public RealTimeStage RealTime => realTime;

    /// <summary>Shortcuts that are not taken although every stage allows them, to check that they change nothing.</summary>
    public Shortcuts Forgone { get; init; }

    /// <summary>A new stage gets its line here.</summary>
    public static StageList Of(PreparedCase prepared)
    {
        List<MarketStage> markets = [new DayAheadStage(prepared)];
        if (prepared.Source.Intraday is not null)
        {
            markets.Add(new IntradayStage(prepared));
        }

        if (prepared.Source.Redispatches)
        {
            markets.Add(new RedispatchStage(prepared));
        }

        return new([.. markets], new RealTimeStage(prepared));
    }

    public bool Allow(Shortcuts shortcut) => (_allowed & ~Forgone & shortcut) == shortcut;

    /// <summary>Enters one participant's period: what each stage pays it, what it truly bears, and its contracts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enter(PeriodEntries period, int participant, RunningTotals totals)
    {
        for (int place = 0; place < _all.Length; place++)
        {
            _all[place].Pay(period, place, participant, totals);
        }

        period.EnterOwnAccounts(participant, totals);
    }

    /// <summary>Enters a period's figures of the system.</summary>
    public void EnterSystem(PeriodEntries period, RunningTotals totals, Column energyPrice, Column imbalancePrice)
    {
        period.EnterSystem(totals, energyPrice, imbalancePrice);
        for (int place = 0; place < _all.Length; place++)
        {
            _all[place].Record(period, place, totals);
        }
    }

    /// <summary>A further market starts from each scenario's own clearing, whatever it declares.</summary>
    private static Shortcuts AllowedBy(MarketStage[] markets, RealTimeStage realTime)
    {
        var declared = markets.Aggregate(realTime.Allows, (allowed, stage) => allowed & stage.Allows);
        return markets.Length > 1 ? declared & ~Shortcuts.PositionsSuffice : declared;
    }
}

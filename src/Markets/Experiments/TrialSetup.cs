namespace Windfall.Markets.Experiments;

/// <summary>A trial as the participants, the market operator and the TSO need it: the case, and who bids how.</summary>
internal sealed class TrialSetup
{
    private const int CellsPerRound = 2_000_000;

    private readonly Levers[]?[] _byPeriod;

    /// <summary>By holder, as <see cref="HeldAction.StepMarkups"/>.</summary>
    private readonly double[]?[]?[]? _stepMarkups;

    public TrialSetup(PreparedStudy study, Trial trial)
    {
        (Study, Trial, Case) = (study, trial, study.Cases[trial.Point]);
        Strategies = [.. Case.Strategies];
        _byPeriod = new Levers[]?[Strategies.Length];
        foreach (var action in trial.Actions)
        {
            (Strategies[action.Holder], _byPeriod[action.Holder]) = (new() { Kind = StrategySettings.Fixed, Levers = action.Levers }, action.ByPeriod);
            if (action.StepMarkups is not null)
            {
                (_stepMarkups ??= new double[]?[]?[Strategies.Length])[action.Holder] = action.StepMarkups;
            }
        }

        IsSteady = Case.IsSteady && trial.Actions.All(action => action.ByPeriod is null);
        Adaptive = Array.FindAll(Case.Adaptive, index => Strategies[index].Kind != StrategySettings.Fixed);
        Learners = [.. Adaptive.Where(index => Strategies[index].Kind != StrategySettings.Anticipate)];
        ByForesight = [.. Enumerable.Range(0, Adaptive.Length).GroupBy(slot => Strategies[Adaptive[slot]].Foresight, (foresight, slots) => (foresight, slots.ToArray()))];
        BidsVary = Learners.Length > 0 || Adaptive.Any(index => Strategies[index].Foresight > 0);
        Rebidding = HasIntraday ? [.. Enumerable.Range(0, Case.Participants.Count).Where(BidsAnew)] : [];
    }

    public PreparedStudy Study { get; }

    public Trial Trial { get; }

    public PreparedCase Case { get; }

    public StageList Stages => Study.Stages[Trial.Point];

    /// <summary>Whether every period is the same market, so that one clearing serves them all.</summary>
    public bool IsSteady { get; }

    /// <summary>By holder: the participants, then the owners.</summary>
    public StrategySettings[] Strategies { get; }

    /// <summary>The participants that choose their levers period by period.</summary>
    public int[] Adaptive { get; }

    /// <summary>The adaptive participants that must hear each period's profit before they bid again.</summary>
    public int[] Learners { get; }

    /// <summary>Places in <see cref="Adaptive"/> that share a foresight, and so their beliefs.</summary>
    public (double Foresight, int[] Slots)[] ByForesight { get; }

    /// <summary>Whether day-ahead bids differ between scenarios.</summary>
    public bool BidsVary { get; }

    public bool HasIntraday => Case.Source.Intraday is not null;

    /// <summary>Whether each scenario has its own way through the markets.</summary>
    public bool SchedulesVary => BidsVary || HasIntraday;

    /// <summary>The participants whose intraday bids may differ from their day-ahead ones, or between scenarios.</summary>
    public int[] Rebidding { get; }

    /// <summary>The participants whose last bids may differ between scenarios.</summary>
    public int[] Varying => HasIntraday ? Rebidding : Adaptive;

    /// <summary>Whether every scenario is the same, so that one stands for all.</summary>
    public bool IsCertain => Case.Weather is { Joint: null, Noisy.Length: 0 } && !BidsVary && Stages.Allow(Shortcuts.OnlyWeatherIsRandom);

    /// <summary>Whether a scenario's periods cannot be taken apart: somebody learns, or it has a chain of linked horizons of its own.</summary>
    public bool RemembersPeriods => Learners.Length > 0 || (SchedulesVary && Case.IsLinked);

    /// <summary>Whether its standing clearing is the very auction whose prices value trade outside.</summary>
    public bool IsTruthfulAuction => ReferenceEquals(Case.Design, Auction.Design) && Case.Source.Market is { PriceCap: null, Pricing: PricingRule.Marginal }
        && !Case.Source.Redispatches
        && Array.TrueForAll(Strategies, strategy => strategy.Kind != StrategySettings.Fixed);

    /// <summary>Whether settlement needs nothing but schedules and prices, which a merit order can give for a whole tile.</summary>
    public bool MayClearByColumn => Case.Costs.IsMeritOrder && Stages.Allow(Shortcuts.PositionsSuffice)
        && Case.Source is { Settlement.MakeWhole: false, Market: { PriceCap: null, Mitigation: null, Payment: PaymentRule.Uniform } };

    /// <summary>The same for the intraday auction, which then starts from one day-ahead clearing.</summary>
    public bool MayTradeByColumn => HasIntraday && !BidsVary && Case is { IsLinked: false, Rule: SettlementRule.Linear }
        && Case.NetworkAt(0).Buses.Count == 1 && Case.Source.Market is { PriceCap: null, Mitigation: null }
        && !Case.Source.Demand.Any(demand => demand.Slope.IsEverPositive() || demand.ErrorSd.IsEverPositive() || demand.Actual is not null);

    /// <summary>
    /// The most scenarios that are simulated side by side. Solvers and learners keep state for a tile, so its detail must
    /// be computed in one piece, and it is narrow. Without them, it can be cut anywhere.
    /// </summary>
    public int TileWidth => Stages.Allow(Shortcuts.PositionsSuffice) && Learners.Length == 0 && (MayClearByColumn || !BidsVary)
        ? Case.Work.WideTile
        : Case.Work.NarrowTile;

    /// <summary>The estimated microseconds of one scenario-period.</summary>
    public double ScenarioPeriodCost => Case.Costs.Settlement + IntradayCost + (!BidsVary ? 0
        : MayClearByColumn ? 0.002 * Case.Participants.Count + 0.3 * Learners.Length
        : Case.Costs.Clearing + 0.02 * Case.Participants.Count);

    /// <summary>The estimated microseconds of one period's bids and clearing, however many scenarios share them.</summary>
    public double StandingPeriodCost => (IsSteady ? 1.0 / Case.Periods : 1) * Case.Costs.Clearing * (Case.Costs.IsMeritOrder || Case.Work.SpanPeriods < 24 ? 1 : 8)
        + 0.3 * Case.Participants.Count;

    private double IntradayCost => !HasIntraday ? 0
        : MayTradeByColumn ? 0.002 * Case.Participants.Count
        : Case.Costs.Intraday + 0.1 * Case.Participants.Count;

    /// <summary>
    /// Whether the markets that take no new bids follow a clearing that is the same in every scenario. Before an intraday auction they
    /// do so only for those who anticipate them.
    /// </summary>
    public bool FollowsUp(ClearedBids bids) => !HasIntraday || (bids == ClearedBids.Standing && Adaptive.Length > 0);

    /// <summary>A holder's own fixed levers in a period of the run. Beyond the run they stay as they were last.</summary>
    public Levers FixedLevers(int holder, int period)
    {
        var (strategy, within) = (Strategies[holder], Math.Min(period, Case.Periods - 1));
        var levers = strategy.Kind == StrategySettings.Fixed ? _byPeriod[holder]?[within] ?? strategy.Levers : default;
        if (strategy is { Kind: StrategySettings.Fixed, LeversByPeriod: { } lists })
        {
            foreach (var (lever, values) in lists)
            {
                levers = levers.With(lever, ValueAt(values, within));
            }
        }

        return levers;
    }

    /// <summary>What its owner's levers add to a participant's own.</summary>
    public Levers OwnersLevers(int participant, int period)
    {
        if (Case.OwnerOf(participant) is not int place)
        {
            return default;
        }

        var levers = FixedLevers(Case.Participants.Count + place, period);
        var owner = Case.Owners[place];
        return levers != default && owner.Moved.Contains(participant) ? ShareOf(owner, participant, levers, period) : default;
    }

    /// <summary>By step: what a unit's fixed strategy adds to its markup there. Null for nothing.</summary>
    public double[]? StepMarkups(int holder, int period)
    {
        int within = Math.Min(period, Case.Periods - 1);
        if (_stepMarkups?[holder] is { } held)
        {
            return held[held.Length == 1 ? 0 : within];
        }

        if (Strategies[holder] is not { Kind: StrategySettings.Fixed, StepMarkups: { } written })
        {
            return null;
        }

        double[] markups = new double[Case.TrueBid(holder, within).StepCount];
        foreach (var (step, values) in written)
        {
            markups[step - 1] = ValueAt(values, within);
        }

        return markups;
    }

    /// <summary>A participant's bid under its fixed levers and its owner's.</summary>
    public Bid Declared(int participant, int period, Declaration declare, double? priceCap)
    {
        var levers = FixedLevers(participant, period).Plus(OwnersLevers(participant, period));
        return declare.Under(Case.TrueBid(participant, period), levers, priceCap, StepMarkups(participant, period));
    }

    /// <summary>
    /// The periods to clear before these can be settled. Free bids must fit the ramp into the next horizon, which is cleared by then
    /// unless its bids depend on the scenario.
    /// </summary>
    public Interval PeriodsToClear(Interval settled) => Case.RampsLimitRealTime && !SchedulesVary
        ? new(settled.First, Math.Min(Case.Horizons.After(settled.End, Case.Work.SpanPeriods), Case.Periods) - settled.First)
        : settled;

    /// <summary>How many periods one message may carry for a tile whose bids vary. Redispatch needs each clearing, and those are large.</summary>
    public int RoundPeriods(int scenarios)
    {
        int scenarioPeriods = MayClearByColumn || MayTradeByColumn
            ? CellsPerRound / Case.Metrics.Count : Stages.Allow(Shortcuts.PositionsSuffice) ? 4096 : 256;
        return RemembersPeriods ? Case.HorizonPeriods : Math.Clamp(scenarioPeriods / scenarios, 1, 24);
    }

    private bool BidsAnew(int participant)
    {
        bool HasIntradayLever(int holder) => Strategies[holder].LeversByPeriod is not null || _byPeriod[holder] is not null
            || Strategies[holder].Levers is not { IntradayMarkup: 0, IntradayWithhold: 0 };

        var weather = Case.Weather;
        return weather.Noisy.Contains(participant) || weather.Joint?.Covers(participant) == true || Adaptive.Contains(participant)
            || HasIntradayLever(participant) || HasIntradayLever(Case.FirmOf(participant));
    }

    private Levers ShareOf(Owner owner, int participant, in Levers levers, int period) =>
        owner.ShareOf(participant, levers, member => Case.TrueBid(member, period));

    /// <summary>A list of levers is as long as the run, or as the series.</summary>
    private double ValueAt(Hourly values, int period) => values[values.Values.Length == Case.Periods ? period : Case.SeriesPeriod(period)];
}

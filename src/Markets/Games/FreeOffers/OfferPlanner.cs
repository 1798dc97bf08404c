namespace Windfall.Markets.Games.FreeOffers;

/// <summary>Moves that are worth trying, and what is known of the best.</summary>
/// <param name="Prices">By period of the game: prices at which one of the firm's offers might be marginal.</param>
/// <param name="GainBound">No offers gain more in the day-ahead market. Null unless that is proven.</param>
internal sealed record Proposals(Move[] Moves, double[][] Prices, double? GainBound);

/// <summary>Proposes a free player's offers from plans for each period, which know only an auction of energy.</summary>
internal sealed class OfferPlanner(GameSession session, WorkMeter meter)
{
    private const int MostPrices = 8;

    /// <summary>Plans take up to seconds, so they have threads of their own, and only as many as there are cores.</summary>
    private static readonly SemaphoreSlim Cores = new(Environment.ProcessorCount);

    private readonly Game _game = session.Game;

    public int PeriodsOfRun => _game.Case.Periods;

    public OfferSheet SheetOf(int seat) => new(_game, seat);

    /// <summary>Whether real time can add to what a player earns day ahead, by more than its farms' errors cost.</summary>
    public bool IsActivated(int seat) => _game.Case.RealTime.Movers.Length > 0
        || (_game.Case.Rule == SettlementRule.Activation && _game.Case.MembersOf(_game.Players[seat].Holder)
            .Any(member => RealTimeStage.Reaches(_game.Case.TrueBid(member, _game.Periods.First))));

    /// <param name="present">The player's move, in which only the free offers are replaced.</param>
    /// <param name="proves">Whether a bound is wanted, which holds against the profile as it stands.</param>
    public async Task<Proposals> ProposeAsync(int seat, Profile profile, Move present, bool proves)
    {
        var trial = new TrialSetup(_game.Written.Study,
            _game.TrialOf(_game.Players.Zip(profile.Moves, (player, move) => new ChosenMove(player, move))));
        bool isWholeMarket = proves && IsOneAuction(trial) && Array.TrueForAll(_game.Players[seat].Choices, choice => choice.IsFree);

        // Stores may stand idle in a period, or give all that they can.
        double[] discharges = _game.Case.Source.Storage.Count > 0 ? [0, 1] : [0];
        List<Move> moves = [];
        PeriodPlans[] byPeriod = [];
        foreach (double discharge in discharges)
        {
            var periods = Enumerable.Range(_game.Periods.First, _game.Periods.Count);
            MarketHour AuctionAt(int period) =>
                WithLinksAsLines(PlainAuction.Of(trial, session.Declare, period, (_, store) => discharge * store.Quantity));
            byPeriod = await Task.WhenAll(periods.Select(period => PlanAsync(seat, AuctionAt(period), period, isWholeMarket)));
            moves.AddRange(MovesOf(SheetOf(seat), present, byPeriod));
        }

        double? bound = Array.TrueForAll(byPeriod, plans => plans.GainBound is not null) ? byPeriod.Sum(plans => plans.GainBound) : null;
        return new([.. moves.Distinct()], Array.ConvertAll(byPeriod, PricesOf), bound);
    }

    /// <summary>
    /// Plans know only lines. In place of links and borders they get lines that fill about together, and are only a start.
    /// </summary>
    private static MarketHour WithLinksAsLines(MarketHour market)
    {
        if (!market.Grid.HasLinks)
        {
            return market;
        }

        var limited = market.Grid.Branches.Where(line => !line.IsLink && double.IsFinite(line.Capacity));
        double angleWhenFull = limited.Select(line => Math.Abs(line.Reactance) * line.Capacity).DefaultIfEmpty(1).Average();
        Branch AsLine(Branch link)
        {
            double capacity = Math.Max(link.Capacity, link.CapacityBack);
            return new(link.Id, link.From, link.To, Math.Max(angleWhenFull, 1e-3) / Math.Clamp(capacity, 1, 1e5), capacity);
        }

        var open = market.Grid.Branches.Where(branch => !branch.IsLink || branch.Capacity + branch.CapacityBack > 0);
        return market with { Grid = new(market.Grid.Buses, [.. open.Select(branch => branch.IsLink ? AsLine(branch) : branch)]) };
    }

    private static IEnumerable<Move> MovesOf(OfferSheet sheet, Move present, PeriodPlans[] byPeriod)
    {
        IEnumerable<(int, int, UnitOffer)> OffersOf(int choice, OfferStyle style) =>
            from period in byPeriod.Index()
            where period.Item.Plans.Length > 0
            let market = period.Item.Market
            let plan = period.Item.Plans[Math.Min(choice, period.Item.Plans.Length - 1)]
            from member in market.Members.Index()
            where member.Item.IsFree
            let offer = style.OfferOf(member.Item, plan.Injections[member.Index], plan.Prices[member.Item.Bus], market)
            select (member.Item.Participant, sheet.Periods.First + period.Index, offer);

        return
            from choice in Enumerable.Range(0, byPeriod.Max(plans => plans.Plans.Length))
            from style in OfferStyle.All
            select sheet.With(present, OffersOf(choice, style));
    }

    /// <summary>The plans' own, and some of those that the firm could set if there were no lines.</summary>
    private static double[] PricesOf(PeriodPlans plans)
    {
        var market = plans.Market;
        var all = SupplyCurve.Sum([.. market.Rivals, .. market.Members.Where(member => !member.IsFree).Select(member => member.Curve)]);
        var free = Array.FindAll(market.Members, member => member.IsFree);
        double capacity = free.Sum(unit => unit.Curve.Most);
        bool CanBeSet(double price) => all.Below(price) < 0 && all.Below(price) + all.At(price) + capacity > 0;

        var settable = all.Steps.Select(step => step.Price).Where(CanBeSet).Select(price => new Weighted<double>(price, 1)).ToArray();
        var planned = plans.Plans.Select(plan => free.Max(unit => plan.Prices[unit.Bus]));
        return [.. (settable.Length > 0 ? settable.Spread(MostPrices) : []).Union(planned).Order()];
    }

    private bool IsOneAuction(TrialSetup trial) =>
        ReferenceEquals(_game.Case.Design, Auction.Design)
        && trial is { Adaptive.Length: 0, Stages.Markets.Count: 1, Case: { IsLinked: false, Source.Market.Mitigation: null } }
        && !_game.Case.NetworkAt(0).HasLinks;

    private async Task<PeriodPlans> PlanAsync(int seat, MarketHour market, int period, bool isWholeMarket)
    {
        var planner = new PeriodPlanner(_game.Case, _game.Players[seat], market, session.Cancellation);
        PeriodPlans Plan() => planner.Plan(_game.Random("patterns").At(period), isWholeMarket);

        meter.Charge(PeriodPlanner.WorkOf(market));
        if (market.Grid.Buses.Count == 1)
        {
            return Plan();
        }

        await Cores.WaitAsync(session.Cancellation);
        try
        {
            return await Task.Factory.StartNew(Plan, session.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Cores.Release();
        }
    }
}

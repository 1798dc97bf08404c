namespace Windfall.Markets.Formulations.Linking;

/// <summary>The pieces that tie a horizon's periods together, for all participants or for a few in a program of their own.</summary>
internal sealed class Links
{
    private const string StoppedShort = "The search over on/off choices ran out of work before it reached market.gap, so a better schedule may exist. `windfall clear` gives each horizon's gap.";

    private readonly List<(Ramps Piece, int Bid)> _ramps = [];
    private readonly OwnPeriods[] _all;
    private readonly bool[] _isLinked;
    private readonly (double Charge, double Discharge)[] _efficiencies;

    /// <param name="welfare">Has the offers' prices already, and gets no-load and start costs.</param>
    /// <param name="participants">Each one's offers by period.</param>
    public Links(LinearProgram program, LinearExpression welfare, Horizon horizon, IEnumerable<Offer[]> participants)
    {
        Horizon = horizon;
        _all = [.. participants.Select(offers => new OwnPeriods(program, offers, horizon.PeriodLength))];
        _isLinked = Array.ConvertAll(_all, own => own.Bid.IsLinked);
        Commitments = [.. _all.Where(own => own.Bid.Unit is { IsCommitted: true }).Select(own => new Commitment(own, Before(own.Index)))];
        _ramps.AddRange(_all.Where(own => own.Bid.Unit is { IsCommitted: false }).Select(own => (new Ramps(own), own.Index)));
        Stores = [.. _all.Where(own => own.Bid.Store is not null).Select(own => new StoreLevels(own))];
        Blocks =
        [
            .. from periods in horizon.Deliveries
               from own in _all
               where own.Bid.Block is not null
               select new BlockRatio(own, periods, horizon.Settings.Pricing == PricingRule.NoLoss),
        ];
        BlockRatio.Relate(program, Blocks);
        Array.ForEach(Commitments, unit => welfare.Add(unit.Cost, -1));
        _efficiencies = [.. Efficiencies()];
        if (horizon.Earlier is { } earlier)
        {
            FixChoices(earlier);
        }

        Choices = new(program, this);
        Load();
    }

    public Horizon Horizon { get; private set; }

    public Commitment[] Commitments { get; }

    public StoreLevels[] Stores { get; }

    public BlockRatio[] Blocks { get; }

    /// <summary>Solves the program with its whole numbers.</summary>
    public Choices Choices { get; }

    /// <summary>One participant, or a family of blocks, with no market around it. Add its revenue to the welfare.</summary>
    /// <param name="bids">Indices.</param>
    public static (Links Links, Offer[][] Offers) Alone(LinearProgram program, LinearExpression welfare, Horizon horizon, ReserveHolders holders, params IEnumerable<int> bids)
    {
        Offer[][] offers = [.. bids.Select(index => Array.ConvertAll(horizon.Periods, market =>
            KindFormulation.Of(market.Bids[index]).CreateOffer(program, welfare, index, market.Bids[index], holders)))];
        return (new(program, welfare, horizon, offers), offers);
    }

    /// <summary>What the accepted offers cost, starts and hours on included, as a rate like welfare.</summary>
    public double OfferCost(LpSolution solution) =>
        Commitments.Sum(unit => solution[unit.Cost]) + _all.Where(own => own.Bid.Sells).Sum(own => own.Offers.Sum(offer => offer.Cost(solution)));

    /// <summary>Follows offers that have been loaded. On/off terms are coefficients, so they need a new model.</summary>
    public bool TryLoad(Horizon horizon)
    {
        if (Commitments.Length + Blocks.Length > 0 || horizon.PeriodLength != Horizon.PeriodLength
            || _all.Where((own, place) => own.Bid.IsLinked != _isLinked[place] || own.Bid.Unit is { IsCommitted: true }).Any() || !Efficiencies().SequenceEqual(_efficiencies))
        {
            return false;
        }

        Horizon = horizon;
        Load();
        return true;
    }

    /// <summary>By bid; null without committed units.</summary>
    public bool[]? On(int period, LpSolution solution)
    {
        bool[]? on = Commitments.Length == 0 ? null : [.. Horizon.Periods[period].Bids.Select(_ => true)];
        Array.ForEach(Commitments, unit => on![unit.Unit.Index] = solution[unit.On[period]] > 0.5);
        return on;
    }

    /// <summary>Adds on/off states, levels and the horizon's outcome to the clearings of a solution.</summary>
    public Clearing[] Complete(Clearing[] clearings, LpSolution solution)
    {
        int bids = Horizon.Periods[0].Bids.Count;
        double[]? ratios = Blocks.Length == 0 ? null : new double[bids];
        foreach (var block in Blocks.Where(block => block.FirstPeriod == 0))
        {
            ratios![block.Block.Index] = Schedule.Tidy(Math.Min(solution[block.Ratio], 1));
        }

        double[]?[] levels = Array.ConvertAll(clearings, _ => Stores.Length == 0 ? null : new double[bids]);
        foreach (int store in Stores.Select(store => store.Store.Index))
        {
            foreach (var (period, level) in StoreLevels.LevelsOf(Horizon, clearings, store).Index())
            {
                levels[period]![store] = level;
            }
        }

        var outcome = new HorizonOutcome { Gap = Choices.Gap, IsOptimal = Choices.Gap <= Horizon.Settings.Gap, Ratios = ratios };
        return [.. clearings.Select((clearing, period) => clearing with
        {
            On = On(period, solution),
            Levels = levels[period],
            Horizon = outcome,
            Warnings = outcome.IsOptimal ? clearing.Warnings : [.. clearing.Warnings, StoppedShort],
        })];
    }

    private void FixChoices(Clearing[] earlier)
    {
        foreach (var unit in Commitments)
        {
            foreach (var (on, clearing) in unit.On.Zip(earlier))
            {
                on.Fix(clearing.On![unit.Unit.Index] ? 1 : 0);
            }
        }

        foreach (var block in Blocks)
        {
            int index = block.Block.Index;
            bool wasAccepted = block.FirstPeriod == 0
                ? earlier[0].Horizon!.Ratios![index] > 0
                : earlier.Skip(block.FirstPeriod).Take(block.Block.Count).Any(clearing => clearing.Energy[index] > 0);
            block.Accepted?.Fix(wasAccepted ? 1 : 0);
        }
    }

    private IEnumerable<(double, double)> Efficiencies() =>
        Stores.SelectMany(store => store.Store.Offers).Select(offer => (offer.Bid.Store!.ChargeEfficiency, offer.Bid.Store.DischargeEfficiency));

    private CarriedState Before(int bid) => Horizon.Before?[bid] ?? default;

    private void Load()
    {
        _ramps.ForEach(ramps => ramps.Piece.Load(Before(ramps.Bid)));
        Array.ForEach(Stores, store => store.Load(Before(store.Store.Index)));
        Choices.Forget();
    }
}

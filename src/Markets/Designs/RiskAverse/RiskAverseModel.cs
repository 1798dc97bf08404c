namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>What both risk-averse designs share: the firm's choices and its risk-adjusted welfare (W), without the reserve bands.</summary>
internal sealed class RiskAverseModel
{
    private readonly MarketHour _market;

    /// <param name="mayCut">Whether <see cref="RiskByCuts"/> may stand for the outcomes.</param>
    public RiskAverseModel(LinearProgram program, MarketHour market, bool mayCut)
    {
        _market = market;
        Outcomes = new(market);
        DayAhead = new PeriodModel(program, new LinearExpression(), WeighedOutcomes.Rebid(market, bid => WeighedOutcomes.Unbound(bid) with { Slope = 0 }), ReserveHolders.Units);
        Welfare = new(program, DayAhead.Welfare, market.Bids, DayAhead.Offers);
        foreach (var offer in Offers.All.Where(offer => offer.Bid.Sells))
        {
            Requirement.Add(offer.Energy, FactorOf(offer.Bid));
            DayAhead.Welfare.Add(offer.Energy, offer.Bid.Kind == ParticipantKind.Wind ? market.Settings.Premium : 0);
            LimitRamp(offer, offer.Up, offer.Bid.ReserveUp);
            LimitRamp(offer, offer.Down, offer.Bid.ReserveDown);
        }

        Risk = mayCut && RiskByCuts.Suits(DayAhead, Outcomes) ? new RiskByCuts(DayAhead, Outcomes) : new RiskInFull(DayAhead, Outcomes);
    }

    public LinearProgram Program => DayAhead.Program;

    public PeriodModel DayAhead { get; }

    public OfferSet Offers => DayAhead.Offers;

    public WeighedOutcomes Outcomes { get; }

    public CurvedWelfare Welfare { get; }

    public IBalancingRisk Risk { get; }

    /// <summary>The reserve that the schedule calls for (Q).</summary>
    public LinearExpression Requirement { get; } = new();

    /// <summary>MW of reserve called for by each scheduled MWh.</summary>
    public double FactorOf(Bid bid) => bid.Kind switch
    {
        ParticipantKind.Conventional => _market.Settings.ReserveFactorConventional,
        ParticipantKind.Wind => _market.Settings.ReserveFactorWind,
        _ => 0,
    };

    /// <summary>The largest violation of the optimality conditions.</summary>
    public double ResidualAt(LpSolution point) => Math.Max(Welfare.ResidualAt(point), Risk.UnlistedViolation(point));

    /// <summary>Among equal optima, holds as much reserve as is free, and shares it and then energy in proportion.</summary>
    public LpSolution ShareTies(LpSolution optimum)
    {
        using var scope = Program.Temporarily();
        Welfare.KeepOptimal(optimum);
        var shared = EvenShares.Raise(Program, Offers.All.SelectMany(offer => new[] { offer.Up, offer.Down })) ?? optimum;
        var energy = Offers.All.SelectMany(offer => EnergyStakes(offer, shared));
        return Optimality.Pair(Program, EvenShares.Raise(Program, energy) ?? shared, optimum);
    }

    /// <summary>A farm shares by its forecast, and others by the room that their reserve leaves on each step.</summary>
    private IEnumerable<Stake> EnergyStakes(Offer offer, LpSolution solution)
    {
        double end = 0;
        foreach (var (step, width) in offer.Steps.Zip(offer.Bid.Curve(), (step, stretch) => (step, stretch.Quantity)))
        {
            double start = end;
            end += width;
            double from = Math.Max(start, offer.Bid.LeastEnergy + solution[offer.Down]), to = Math.Min(end, offer.Bid.Quantity - solution[offer.Up]);
            yield return offer.Bid.Kind == ParticipantKind.Wind ? new(step, _market.ForecastOf(offer.Index)) : new(step, to - from, from - start);
        }
    }

    // RU ≤ offered × (1 − Λ q / capacity), and RD likewise.
    private void LimitRamp(Offer offer, Variable? held, double offered)
    {
        if (held is not null && _market.Settings.RampUse > 0 && offer.Bid.Capacity > 0)
        {
            Program.AddAtMost(held + offered * _market.Settings.RampUse / offer.Bid.Capacity * offer.Energy, offered);
        }
    }
}

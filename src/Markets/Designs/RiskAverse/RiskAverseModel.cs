namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>What both risk-averse designs share: the firm's choices and its risk-adjusted welfare (W), without the reserve bands.</summary>
internal sealed class RiskAverseModel
{
    private readonly MarketHour _market;
    private readonly List<(Row Up, Row Down)> _balances = [];
    private readonly List<Row> _tails = [];

    public RiskAverseModel(LinearProgram program, MarketHour market)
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

        ChargeRisk([.. Outcomes.All.Select(AddBalancing)]);
    }

    public LinearProgram Program => DayAhead.Program;

    public PeriodModel DayAhead { get; }

    public OfferSet Offers => DayAhead.Offers;

    public WeighedOutcomes Outcomes { get; }

    public CurvedWelfare Welfare { get; }

    /// <summary>The reserve that the schedule calls for (Q).</summary>
    public LinearExpression Requirement { get; } = new();

    /// <summary>MW of reserve called for by each scheduled MWh.</summary>
    public double FactorOf(Bid bid) => bid.Kind switch
    {
        ParticipantKind.Conventional => _market.Settings.ReserveFactorConventional,
        ParticipantKind.Wind => _market.Settings.ReserveFactorWind,
        _ => 0,
    };

    /// <summary>What a MW of shortfall costs, and a MW of surplus earns, in one of <see cref="WeighedOutcomes.All"/>; null if the firm gives it no weight.</summary>
    public (double Up, double Down)? BalancingPrices(LpSolution point, int outcome)
    {
        double weight = (1 - _market.Settings.RiskWeight) * Outcomes.All[outcome].Probability + (_tails.Count > 0 ? point.Dual(_tails[outcome]) : 0);
        var (up, down) = _balances[outcome];
        return weight > Schedule.Noise ? (Schedule.Tidy(-point.Dual(up) / weight), Schedule.Tidy(point.Dual(down) / weight)) : null;
    }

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

    /// <returns>The outcome's balancing cost (c).</returns>
    private LinearExpression AddBalancing(Outcome outcome)
    {
        LinearExpression cost = new(), up = new(), down = new();
        foreach (var (offer, available) in Offers.All.Zip(outcome.Values))
        {
            var bid = offer.Bid;
            if (bid.Kind == ParticipantKind.Wind)
            {
                Variable shortfall = Program.AddVariable(0, Math.Max(bid.Capacity - available, 0)), surplus = Program.AddVariable(0, available);
                Program.AddAtLeast(offer.Energy - shortfall, Math.Min(bid.MustRun, available));
                Program.AddAtMost(offer.Energy + surplus - shortfall, available);
                up.Add(shortfall, -1);
                down.Add(surplus, -1);
                cost.Add(shortfall, _market.Settings.Premium);
            }

            Variable? raised = Activation(offer.Up), lowered = Activation(offer.Down);
            up.Add(raised);
            down.Add(lowered);
            cost.Add(raised, bid.ActivationUpPrice).Add(lowered, -bid.ActivationDownPrice);
        }

        _balances.Add((Program.AddEqual(up, 0), Program.AddEqual(down, 0)));
        return cost;
    }

    private Variable? Activation(Variable? held)
    {
        if (held is null)
        {
            return null;
        }

        var activated = Program.AddVariable();
        Program.AddAtMost(activated - held, 0);
        return activated;
    }

    // (1 − Ψ) E[c] + Ψ CVaR(c), where CVaR is the least of ζ + E[(c − ζ)⁺] / (1 − Θ) over ζ.
    private void ChargeRisk(LinearExpression[] costs)
    {
        var (weight, confidence) = (_market.Settings.RiskWeight, _market.Settings.Confidence);
        foreach (var (outcome, cost) in Outcomes.All.Zip(costs))
        {
            DayAhead.Welfare.Add(cost, -(1 - weight) * outcome.Probability);
        }

        if (weight == 0)
        {
            return;
        }

        var valueAtRisk = Program.AddFreeVariable();
        DayAhead.Welfare.Add(valueAtRisk, -weight);
        foreach (var (outcome, cost) in Outcomes.All.Zip(costs))
        {
            var excess = Program.AddVariable();
            _tails.Add(Program.AddAtMost(cost - valueAtRisk - excess, 0));
            DayAhead.Welfare.Add(excess, -weight * outcome.Probability / (1 - confidence));
        }
    }
}

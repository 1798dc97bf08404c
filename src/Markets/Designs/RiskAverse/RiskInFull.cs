namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>Every outcome's balancing as variables and rows of the program.</summary>
internal sealed class RiskInFull : IBalancingRisk
{
    private readonly PeriodModel _dayAhead;
    private readonly IReadOnlyList<Outcome> _outcomes;
    private readonly List<(Row Up, Row Down)> _balances = [];
    private readonly List<Row> _tails = [];

    public RiskInFull(PeriodModel dayAhead, WeighedOutcomes outcomes)
    {
        (_dayAhead, _outcomes) = (dayAhead, outcomes.All);
        ChargeRisk([.. _outcomes.Select(AddBalancing)]);
    }

    private LinearProgram Program => _dayAhead.Program;

    private MarketSettings Settings => _dayAhead.Market.Settings;

    public (double Up, double Down)?[] Prices(LpSolution point) => [.. _outcomes.Select((_, outcome) => PricesIn(outcome, point))];

    public double UnlistedViolation(LpSolution point) => 0;

    private (double Up, double Down)? PricesIn(int outcome, LpSolution point)
    {
        double weight = (1 - Settings.RiskWeight) * _outcomes[outcome].Probability + (_tails.Count > 0 ? point.Dual(_tails[outcome]) : 0);
        var (up, down) = _balances[outcome];
        return weight > Schedule.Noise ? (Schedule.Tidy(-point.Dual(up) / weight), Schedule.Tidy(point.Dual(down) / weight)) : null;
    }

    /// <returns>The outcome's balancing cost (c).</returns>
    private LinearExpression AddBalancing(Outcome outcome)
    {
        LinearExpression cost = new(), up = new(), down = new();
        foreach (var (offer, available) in _dayAhead.Offers.All.Zip(outcome.Values))
        {
            var bid = offer.Bid;
            if (bid.Kind == ParticipantKind.Wind)
            {
                Variable shortfall = Program.AddVariable(0, Math.Max(bid.Capacity - available, 0)), surplus = Program.AddVariable(0, available);
                Program.AddAtLeast(offer.Energy - shortfall, Math.Min(bid.MustRun, available));
                Program.AddAtMost(offer.Energy + surplus - shortfall, available);
                up.Add(shortfall, -1);
                down.Add(surplus, -1);
                cost.Add(shortfall, Settings.Premium);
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
        var (weight, confidence) = (Settings.RiskWeight, Settings.Confidence);
        foreach (var (outcome, cost) in _outcomes.Zip(costs))
        {
            _dayAhead.Welfare.Add(cost, -(1 - weight) * outcome.Probability);
        }

        if (weight == 0)
        {
            return;
        }

        var valueAtRisk = Program.AddFreeVariable();
        _dayAhead.Welfare.Add(valueAtRisk, -weight);
        foreach (var (outcome, cost) in _outcomes.Zip(costs))
        {
            var excess = Program.AddVariable();
            _tails.Add(Program.AddAtMost(cost - valueAtRisk - excess, 0));
            _dayAhead.Welfare.Add(excess, -weight * outcome.Probability / (1 - confidence));
        }
    }
}

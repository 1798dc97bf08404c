namespace Windfall.Markets.Bids;

/// <summary>One period's part of a horizon's accounts. Arrays are by bid, and amounts are rates: money an hour.</summary>
/// <param name="CommitmentCosts">The true no-load, start and stop costs.</param>
/// <param name="After">Where everybody stands after it, if it is the last that its horizon keeps.</param>
internal sealed record LinkedAccounts(double[] MakeWhole, double[] CommitmentCosts, CarriedState[]? After);

/// <summary>What the kept periods of a cleared horizon cost and earn at its bids' prices, starts and hours on included. Amounts are money.</summary>
internal sealed class HorizonAccounts
{
    private readonly Horizon _horizon;
    private readonly ClearingAccounts[] _periods;

    /// <param name="horizon">With true bids in place of the declared ones, the accounts are the true ones.</param>
    public HorizonAccounts(Horizon horizon, IReadOnlyList<Clearing> clearings)
    {
        _horizon = horizon;
        _periods = [.. horizon.Periods.Take(horizon.Kept).Zip(clearings, (market, clearing) => new ClearingAccounts(market, clearing))];
        var state = After = horizon.Before is { } before ? [.. before] : new CarriedState[horizon.Periods[0].Bids.Count];
        CommitmentCosts = new double[_periods.Length][];
        foreach (var (period, (market, clearing)) in _periods.Index())
        {
            CommitmentCosts[period] = new double[state.Length];
            for (int index = 0; index < state.Length; index++)
            {
                if (market.Bids[index].Unit is { IsCommitted: true } unit && clearing.On?[index] != false)
                {
                    CommitmentCosts[period][index] = unit.NoLoadCost * Hours + (state[index].Hours is < 0 and double off ? unit.CostOfStart(-off) : 0);
                }
                else if (market.Bids[index].Unit is { IsCommitted: true } stopped && state[index].Hours > 0)
                {
                    CommitmentCosts[period][index] = stopped.StopCost;
                }

                state[index] = state[index].After(clearing, index, horizon.PeriodLength) with { Capacity = market.Bids[index].Capacity };
            }
        }
    }

    /// <summary>By period, then bid: no-load, start and stop costs.</summary>
    public double[][] CommitmentCosts { get; }

    /// <summary>By bid: where each stands after the last kept period.</summary>
    public CarriedState[] After { get; }

    /// <summary>The offers' part of welfare.</summary>
    public double Cost => _periods.Sum(period => period.EnergyCost + period.ReserveCost) * Hours + CommitmentCosts.Sum(costs => costs.Sum());

    public double Welfare => _periods.Sum(period => period.Welfare) * Hours - CommitmentCosts.Sum(costs => costs.Sum());

    private double Hours => _horizon.PeriodLength.Hours;

    /// <summary>What a bid earns over the horizon at the cleared prices, beyond what it asked.</summary>
    public double Surplus(int bid) => _periods.Select((period, place) => period.Surplus(bid) * Hours - CommitmentCosts[place][bid]).Sum();

    /// <summary>By period: a share of what a seller's, or a block's, offered costs exceed its revenue by, in proportion to the period's own loss.</summary>
    public double[] MakeWhole(int bid)
    {
        double[] losses = new double[_periods.Length];
        for (int period = 0; period < losses.Length; period++)
        {
            losses[period] = CommitmentCosts[period][bid] - _periods[period].SurplusAsPaid(bid) * Hours;
        }

        double net = losses.Sum(), gross = losses.Sum(loss => Math.Max(loss, 0));
        bool isOwed = net > 1e-9 && _horizon.Periods[0].Bids[bid] is { Sells: true } or { Block: not null };
        return Array.ConvertAll(losses, loss => isOwed ? Math.Max(loss, 0) * (net / gross) : 0);
    }
}

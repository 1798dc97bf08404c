using System.Runtime.InteropServices;

namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>Solves the <see cref="Recourse"/> of one outcome after another for a trial schedule, in a small program of its own.</summary>
internal sealed class OutcomeRedispatch : IDisposable
{
    private readonly LinearProgram _program = new();
    private readonly List<BalancingOffer> _offers = [];
    private readonly PeriodModel _period;
    private readonly RedispatchModel _model;
    private readonly double[] _energy;
    private readonly double[] _outflows;

    public OutcomeRedispatch(PeriodModel period)
    {
        (_period, _energy, _outflows) = (period, new double[period.Market.Bids.Count], new double[period.Market.Grid.Buses.Count]);
        _model = new(_program, period.Market, ListRemedies(_ => 0));
    }

    public void Load(LpSolution schedule)
    {
        _model.TryLoad(_period.Market, ListRemedies(held => Math.Max(schedule[held], 0)));
        foreach (var offer in _period.Offers.All)
        {
            _energy[offer.Index] = schedule[offer.Energy];
        }

        for (int bus = 0; bus < _outflows.Length; bus++)
        {
            _outflows[bus] = schedule[_period.Network.Outflow(bus)];
        }
    }

    /// <param name="values">As in <see cref="Outcome.Values"/>.</param>
    /// <returns>The prices by bus, and what the lines earn at them.</returns>
    /// <exception cref="ClearingException">No redispatch exists.</exception>
    public (double[] Prices, double Rent) Solve(double[] values)
    {
        double[] actual = [.. values], injections = [.. _outflows];
        var bids = _period.Market.Bids.Span();
        for (int index = 0; index < bids.Length; index++)
        {
            if (bids[index] is var bid && KindFormulation.Of(bid).Deviates)
            {
                actual[index] = bid.Sells ? values[index] : _energy[index] * Recourse.TakenPerAccepted(bid, values[index]);
                injections[bid.Bus] += bid.Sign * (actual[index] - _energy[index]);
            }
        }

        _model.Face(actual, injections);
        var moves = _program.Maximize(_model.Gain);
        double[] prices = _model.Balance.Prices(moves);
        double rent = 0;
        for (int bus = 0; bus < prices.Length; bus++)
        {
            rent -= prices[bus] * moves[_model.Network.Outflow(bus)];
        }

        return (prices, rent);
    }

    public void Dispose() => _program.Dispose();

    private ReadOnlySpan<BalancingOffer> ListRemedies(Func<Variable?, double> held)
    {
        _offers.Clear();
        foreach (var offer in _period.Offers.All)
        {
            KindFormulation.Of(offer.Bid).ListRemedies(_offers, _period.Market, offer.Index, held(offer.Up), held(offer.Down));
        }

        return CollectionsMarshal.AsSpan(_offers);
    }
}

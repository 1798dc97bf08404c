using System.Runtime.InteropServices;

namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>
/// The redispatch of one outcome, tied to a schedule that is still being chosen. Its balance is written as changes from the
/// day-ahead one, flows included: otherwise it would imply that balance and take over its duals.
/// </summary>
internal sealed class Recourse
{
    private readonly RedispatchModel _redispatch;

    /// <param name="values">As in <see cref="Outcome.Values"/>.</param>
    public Recourse(PeriodModel model, double[] values)
    {
        var market = model.Market;
        List<BalancingOffer> offers = [];
        LinearExpression[] changes = [.. market.Grid.Buses.Select((_, bus) => new LinearExpression().Add(model.Network.Outflow(bus)))];
        double[] wind = new double[changes.Length];
        foreach (var (index, bid) in market.Bids.Index())
        {
            var energy = model.Offers[index].Energy;
            KindFormulation.Of(bid).ListRemedies(offers, market, index, bid.ReserveUp, bid.ReserveDown);
            if (bid.Kind == ParticipantKind.Wind)
            {
                changes[bid.Bus].Add(energy, -1);
                wind[bid.Bus] += values[index];
                Gain.Add(energy, bid.Price);
                FixedCost += bid.Price * values[index];
            }
            else if (bid.Kind == ParticipantKind.Demand && TakenPerAccepted(bid, values[index]) is var taken and not 1)
            {
                changes[bid.Bus].Add(energy, 1 - taken);
            }
        }

        _redispatch = new(model.Program, market, CollectionsMarshal.AsSpan(offers), changes);
        Gain.Add(_redispatch.Gain);
        foreach (var (row, output) in Balance.Rows.Zip(wind))
        {
            row.Fix(-output);
        }

        foreach (var moves in offers.Zip(_redispatch.Moves).GroupBy(pair => pair.First.Bid))
        {
            Limit(model.Program, model.Offers[moves.Key], values[moves.Key], [.. moves]);
        }
    }

    /// <summary>The balancing cost is <see cref="FixedCost"/> less this.</summary>
    public LinearExpression Gain { get; } = new();

    public double FixedCost { get; }

    public NodalBalance Balance => _redispatch.Balance;

    /// <summary>What a consumer takes for each MW accepted, when its whole demand turns out at this value.</summary>
    public static double TakenPerAccepted(Bid demand, double value) => demand.Quantity > 0 ? Math.Max(value, 0) / demand.Quantity : 0;

    /// <summary>By bus: the balance's duals, where the outcome has this weight in the objective.</summary>
    public double[] Prices(LpSolution solution, double weight) => [.. Balance.Rows.Select(row => Schedule.Tidy(-solution.Dual(row) / weight))];

    private static void Limit(LinearProgram program, Offer offer, double value, (BalancingOffer Offer, Variable Move)[] moves)
    {
        foreach (var (balancing, move) in moves)
        {
            _ = balancing.Remedy switch
            {
                Remedy.ActivateUp => program.AddAtMost(move - offer.Up, 0),
                Remedy.ActivateDown => program.AddAtMost(move - offer.Down, 0),
                Remedy.Shed => program.AddAtMost(move - TakenPerAccepted(offer.Bid, value) * offer.Energy, 0),
                _ => null,
            };
        }

        if (offer.Bid.Kind == ParticipantKind.Wind)
        {
            moves[^1].Move.SetBounds(0, value);
            if (moves.Length > 1)
            {
                program.AddAtMost(Linear.Sum(moves.Select(pair => pair.Move)), value);
            }
        }
    }
}

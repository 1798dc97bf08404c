namespace Windfall.Markets.Formulations.Sharing;

/// <param name="Weight">The MW that a unit of its amount stands for.</param>
internal readonly record struct Party(Bid Bid, Stake Stake, double Weight = 1);

/// <summary>Offers of one product at one price, which may swap what is accepted of them.</summary>
/// <param name="Period">Null for blocks.</param>
internal sealed record Tie(int? Period, Party[] Parties, bool IsEnergy)
{
    public bool SpansBuses => IsEnergy && Array.Exists(Parties, party => party.Bid.Bus != Parties[0].Bid.Bus);

    /// <summary>Whether it has a party that a single period's rule cannot move.</summary>
    public bool IsBeyondPeriod => Array.Exists(Parties, party => party.Bid.Store is not null || party.Bid.Block is not null);
}

/// <summary>Lists the ties that a linked participant has a part in, and that are neither wholly accepted nor wholly refused.</summary>
internal sealed class TieFinder(LpSolution optimum, TieRule rule, bool withReserve)
{
    private readonly Dictionary<(Product Product, double Price, double Activation), List<Party>> _parties = [];

    private enum Product
    {
        Energy,
        Discharge,
        Charge,
        Up,
        Down,
    }

    /// <param name="on">By bid.</param>
    public List<Tie> In(int period, IReadOnlyList<Offer> offers, bool[]? on)
    {
        _parties.Clear();
        bool storesSell = offers.Where(offer => offer.Charge is not null).Sum(offer => optimum[offer.Energy]) >= 0;
        foreach (var offer in offers)
        {
            var bid = offer.Bid;
            bool farmStays = bid.Kind == ParticipantKind.Wind && rule.Farms != FarmTies.Equal;
            if (!bid.Sells || bid.Block is not null || on?[offer.Index] == false || farmStays || rule.TakesPart?.Invoke(bid) == false)
            {
                continue;
            }

            if (offer.Charge is not { } charge)
            {
                AddSteps(offer);
            }
            else if (optimum[offer.Energy] is var net && (Math.Abs(net) > Infeasibility.Visible ? net > 0 : storesSell))
            {
                Add((Product.Discharge, bid.Price, 0), bid, new(offer.Steps[0], bid.Quantity));
            }
            else
            {
                Add((Product.Charge, 0, 0), bid, new(charge, charge.Upper));
            }

            if (withReserve && offer.Up is { } up)
            {
                Add((Product.Up, bid.ReserveUpPrice, rule.ActivationMatters ? bid.ActivationUpPrice : 0), bid, new(up, up.Upper));
            }

            if (withReserve && offer.Down is { } down)
            {
                Add((Product.Down, bid.ReserveDownPrice, rule.ActivationMatters ? bid.ActivationDownPrice : 0), bid, new(down, down.Upper));
            }
        }

        return [.. _parties.Where(tie => IsOpen(tie.Value)).Select(tie => new Tie(period, [.. tie.Value], tie.Key.Product < Product.Up))];
    }

    public IEnumerable<Tie> Among(IEnumerable<BlockRatio> blocks) => blocks
        .Where(block => block.Accepted is null || (block.Accepted != block.Ratio && optimum[block.Accepted] > 0.5))
        .Select(block => new Party(block.Block.Bid, new(block.Ratio, 1), block.Block.Offers.Sum(offer => offer.Bid.Quantity)))
        .GroupBy(party => (party.Bid.Sign, party.Bid.Price))
        .Where(tie => IsOpen([.. tie]))
        .Select(tie => new Tie(null, [.. tie], IsEnergy: true));

    private void AddSteps(Offer offer)
    {
        double from = 0, least = Math.Max(offer.Bid.LeastEnergy, offer.Bid.Minimum);
        for (int step = 0; step < offer.Steps.Count; step++)
        {
            double width = offer.Bid.Step(step).Quantity, forced = Math.Clamp(least - from, 0, width);
            Add((Product.Energy, offer.Bid.PriceOf(step), 0), offer.Bid, new(offer.Steps[step], width - forced, forced));
            from += width;
        }
    }

    private void Add((Product, double, double) terms, Bid bid, Stake stake)
    {
        if (stake.Size > Schedule.Noise && !_parties.TryAdd(terms, [new(bid, stake)]))
        {
            _parties[terms].Add(new(bid, stake));
        }
    }

    private bool IsOpen(List<Party> parties) => parties.Exists(party => !ReferenceEquals(party.Bid, parties[0].Bid)) && parties.Exists(party => party.Bid.IsLinked)
        && parties.Exists(party => optimum[party.Stake.Amount] > party.Stake.Start + Schedule.Noise)
        && parties.Exists(party => optimum[party.Stake.Amount] < party.Stake.Start + party.Stake.Size - Schedule.Noise);
}

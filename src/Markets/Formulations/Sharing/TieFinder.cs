namespace Windfall.Markets.Formulations.Sharing;

/// <param name="Weight">The MW that a unit of its amount stands for.</param>
internal readonly record struct Party(Offer Offer, Stake Stake, double Weight = 1)
{
    public double ShareIn(LpSolution solution) => (solution[Stake.Amount] - Stake.Start) / Stake.Size;
}

/// <summary>Offers of energy at one price, which may swap what is accepted of them.</summary>
/// <param name="Period">Null for blocks.</param>
internal sealed record Tie(int? Period, Party[] Parties)
{
    public bool SpansBuses => Array.Exists(Parties, party => party.Offer.Bid.Bus != Parties[0].Offer.Bid.Bus);

    /// <summary>Whether it is among stores or blocks, which a single period's rule cannot move.</summary>
    public bool IsBeyondPeriod => Parties[0].Offer.Bid is { Store: not null } or { Block: not null };

    public bool IsEvenIn(LpSolution solution) => Parties.Max(party => party.ShareIn(solution)) - Parties.Min(party => party.ShareIn(solution)) < Schedule.Noise;
}

/// <summary>Lists the ties that a linked participant has a part in, and that are neither wholly accepted nor wholly refused.</summary>
/// <param name="reducedCosts">By variable, if known.</param>
internal sealed class TieFinder(LpSolution optimum, TieRule rule, double[]? reducedCosts)
{
    private readonly List<(Product Product, double Price, Party Party)> _parties = [];

    private enum Product
    {
        Energy,
        Discharge,
        Charge,
    }

    /// <param name="on">By bid.</param>
    public List<Tie> In(int period, IReadOnlyList<Offer> offers, bool[]? on)
    {
        _parties.Clear();
        bool storesSell = offers.Where(offer => offer.Charge is not null).Sum(offer => optimum[offer.Energy]) >= 0;
        foreach (var offer in offers)
        {
            var bid = offer.Bid;
            if (!bid.Sells || bid.Block is not null || on?[offer.Index] == false || (bid.Kind == ParticipantKind.Wind && rule.Farms != FarmTies.Equal))
            {
                continue;
            }

            if (offer.Charge is not { } charge)
            {
                AddSteps(offer);
            }
            else if (optimum[offer.Energy] is var net && (Math.Abs(net) > Infeasibility.Visible ? net > 0 : storesSell))
            {
                Add(Product.Discharge, bid.Price, new(offer, new(offer.Steps[0], bid.Quantity)));
            }
            else
            {
                Add(Product.Charge, 0, new(offer, new(charge, charge.Upper)));
            }
        }

        return [.. _parties.GroupBy(entry => (entry.Product, entry.Price), entry => entry.Party).Select(tie => new Tie(period, [.. tie])).Where(IsOpen)];
    }

    public IEnumerable<Tie> Among(IEnumerable<BlockRatio> blocks) => blocks
        .Where(block => block.Accepted is null || (block.Accepted != block.Ratio && optimum[block.Accepted] > 0.5))
        .Select(block => (block.FirstPeriod, Party: PartyOf(block)))
        .Where(entry => entry.Party.Weight > 0)
        .GroupBy(entry => (entry.FirstPeriod, entry.Party.Offer.Bid.Sign, entry.Party.Offer.Bid.Price), entry => entry.Party)
        .Select(tie => new Tie(null, [.. tie]))
        .Where(IsOpen);

    private static Party PartyOf(BlockRatio block) =>
        new(block.Block[0], new(block.Ratio, 1), block.Block.Offers.Sum(offer => offer.Bid.Quantity));

    private void AddSteps(Offer offer)
    {
        double from = 0, least = Math.Max(offer.Bid.LeastEnergy, offer.Bid.Minimum);
        for (int step = 0; step < offer.Steps.Count; step++)
        {
            double width = offer.Bid.Step(step).Quantity, forced = Math.Clamp(least - from, 0, width);
            Add(Product.Energy, offer.Bid.PriceOf(step), new(offer, new(offer.Steps[step], width - forced, forced)));
            from += width;
        }
    }

    private void Add(Product product, double price, Party party)
    {
        if (party.Stake.Size > Schedule.Noise && Math.Abs(reducedCosts?[party.Stake.Amount.Index] ?? 0) <= LinearProgram.LeastPrice)
        {
            _parties.Add((product, price, party));
        }
    }

    private bool IsOpen(Tie tie) => Array.Exists(tie.Parties, party => party.Offer != tie.Parties[0].Offer) && Array.Exists(tie.Parties, party => party.Offer.Bid.IsLinked)
        && Array.Exists(tie.Parties, party => party.ShareIn(optimum) > Schedule.Noise) && Array.Exists(tie.Parties, party => party.ShareIn(optimum) < 1 - Schedule.Noise);
}

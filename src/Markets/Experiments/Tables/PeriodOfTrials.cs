namespace Windfall.Markets.Experiments.Tables;

/// <summary>The markets of one period under a part's trials. Each action's bids are made once, however many trials have it.</summary>
internal sealed class PeriodOfTrials
{
    private const double Rounding = 1e-9;

    private readonly TrialSetup _written;
    private readonly TableSide[] _sides;
    private readonly Declaration _declare;
    private readonly int[][] _members;
    private readonly Dictionary<int, Bid[]>[] _bids;
    private readonly MarketHour _market;

    public PeriodOfTrials(TrialSetup written, TableSide[] sides, int period, Declaration declare)
    {
        (_written, _sides, _declare, Period) = (written, sides, declare, period);
        _members = Array.ConvertAll(sides, side => written.Case.MembersOf(side.Holder));
        _bids = Array.ConvertAll(sides, _ => new Dictionary<int, Bid[]>());
        Moved = [.. _members.SelectMany(members => members)];
        StandingBid[] standing = [.. written.Case.Participants.Select((_, participant) => Bidder.Bid(written, participant, new(period, 1), declare)[0])];
        TrueBids = Array.ConvertAll(standing, bid => bid.True);
        _market = written.Case.Market(period, Array.ConvertAll(standing, bid => bid.Declared));
    }

    public int Period { get; }

    public Bid[] TrueBids { get; }

    /// <summary>The participants whose bids differ between trials.</summary>
    public int[] Moved { get; }

    public OutsidePrices? Outside { get; set; }

    /// <summary>The trial that was cleared last.</summary>
    public (MarketHour Market, Clearing Clearing)? Last { get; set; }

    public MarketHour Market(int[] actions)
    {
        var bids = _market.Bids.Span().ToArray();
        for (int side = 0; side < actions.Length; side++)
        {
            var own = _bids[side].GetValueOrDefault(actions[side]) ?? (_bids[side][actions[side]] = Bid(side, actions[side]));
            for (int member = 0; member < own.Length; member++)
            {
                bids[_members[side][member]] = own[member];
            }
        }

        return _market with { Bids = bids };
    }

    /// <summary>Whether two trials leave the same schedule, and the TSO the same offers, so that settling one settles both.</summary>
    public bool SettleAlike((MarketHour Market, Clearing Clearing) one, (MarketHour Market, Clearing Clearing) other)
    {
        var (a, b, source) = (one.Clearing, other.Clearing, _written.Case.Source);
        return source.Market.Payment == PaymentRule.Uniform && !source.Settlement.MakeWhole && a.OutcomePrices is null && b.OutcomePrices is null
            && Alike(a.Energy, b.Energy) && Alike(a.EnergyPrices, b.EnergyPrices) && Alike(a.ReserveUp, b.ReserveUp) && Alike(a.ReserveDown, b.ReserveDown)
            && Alike(a.Flows, b.Flows) && Alike(a.Charges, b.Charges)
            && Alike([a.ReserveUpPrice, a.ReserveDownPrice, a.Premium], [b.ReserveUpPrice, b.ReserveDownPrice, b.Premium])
            && Array.TrueForAll(Moved, index => OfferAlike(one.Market.Bids[index], other.Market.Bids[index]));
    }

    private static bool Alike(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int same = 0;
        while (same < a.Length && same < b.Length && Math.Abs(a[same] - b[same]) <= Rounding)
        {
            same++;
        }

        return same == a.Length && same == b.Length;
    }

    /// <summary>After the clearing, nobody reads a unit's energy prices, nor its quantity unless it offers reserve.</summary>
    private bool OfferAlike(Bid a, Bid b) => ReferenceEquals(a, b) || b == a.Kind switch
    {
        ParticipantKind.Conventional =>
            a with { Price = b.Price, Steps = b.Steps, Withheld = b.Withheld, Quantity = a.ReserveUp + a.ReserveDown > 0 ? a.Quantity : b.Quantity },
        ParticipantKind.Wind when _written.Case.Rule == SettlementRule.Linear =>
            a with { Price = b.Price, Quantity = b.Quantity, Limit = b.Limit, Withheld = b.Withheld, RangeDown = b.RangeDown, RangeUp = b.RangeUp },
        _ => a with { Withheld = b.Withheld },
    };

    private Bid[] Bid(int side, int action)
    {
        var trial = new TrialSetup(_written.Study, new(_written.Trial.Point, [.. _sides[side].Held(_written, action)]));
        return Array.ConvertAll(_members[side], member => Bidder.Bid(trial, member, new(Period, 1), _declare)[0].Declared);
    }
}

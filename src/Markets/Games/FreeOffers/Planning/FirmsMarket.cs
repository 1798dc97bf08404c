namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>One of a firm's participants in a period.</summary>
/// <param name="Curve">Its true costs if its offers are free, and else its bid.</param>
internal sealed record Member(int Participant, bool IsFree, Bid Truth, Bid Offer, SupplyCurve Curve)
{
    public int Bus => Truth.Bus;

    /// <summary>For a consumer, the negative of its value.</summary>
    public double CostOf(double injection) => Truth.Sign * Truth.AreaUpTo(Truth.Sign * injection);

    /// <summary>By step of its curve: what a MWh truly costs.</summary>
    public double[] Costs()
    {
        double[] costs = new double[Curve.Steps.Length];
        double from = Curve.Least;
        foreach (var (place, step) in Curve.Steps.Index())
        {
            costs[place] = (CostOf(from + step.Quantity) - CostOf(from)) / step.Quantity;
            from += step.Quantity;
        }

        return costs;
    }
}

/// <summary>A contract to which the firm is one party.</summary>
/// <param name="Side">1 if it sells, −1 if it buys.</param>
/// <param name="Reference">The buses whose mean price it refers to, with their shares.</param>
/// <param name="Quantity">Null for the output of <paramref name="Sellers"/>, which are places among the members.</param>
internal sealed record FirmsContract(
    ContractKind Kind, double Price, int Side, (int Bus, double Share)[] Reference, double? Quantity, int[] Sellers)
{
    /// <summary>What the firm receives for each MWh.</summary>
    public double RateAt(double[] prices)
    {
        double above = Price - Reference.Sum(part => part.Share * prices[part.Bus]);
        return Side * (Kind == ContractKind.Premium ? Price : Kind == ContractKind.Floor ? Math.Max(above, 0) : above);
    }
}

/// <summary>One period as an auction of energy, seen by a firm that may offer some of its units as it likes.</summary>
internal sealed class FirmsMarket
{
    /// <param name="market">With everybody's bids as they stand.</param>
    /// <param name="demandTop">Demand's bids are cut to it.</param>
    public FirmsMarket(PreparedCase prepared, Player firm, MarketHour market, double demandTop)
    {
        int period = market.Hour - prepared.SeriesPeriod(0);
        Bid[] trueBids = [.. market.Bids.Select((bid, participant) => prepared.TrueBid(participant, period) with { Bus = bid.Bus })];
        int[] members = prepared.MembersOf(firm.Holder);
        Market = market;
        Floor = firm.Free!.Floor;
        Cap = market.Settings.PriceCap ?? double.PositiveInfinity;
        DemandTop = demandTop;
        SupplyCurve CurveOf(Bid bid) => SupplyCurve.Of(bid, bid.Sells ? Cap : demandTop);
        Member MemberOf(int participant)
        {
            bool isFree = firm.Free.Units.Contains(participant);
            var truth = trueBids[participant];
            var offer = isFree ? PriceCap.WithoutLosses(truth, truth, Cap) : market.Bids[participant];
            return new(participant, isFree, truth, offer, CurveOf(offer));
        }

        var rivals = market.Bids.Where((_, participant) => !members.Contains(participant)).ToLookup(bid => bid.Bus, CurveOf);
        Members = Array.ConvertAll(members, MemberOf);
        Rivals = [.. Grid.Buses.Select((_, bus) => SupplyCurve.Sum([.. rivals[bus]]))];
        var own = members.SelectMany(prepared.ContractsOf).Distinct().Select(contract => prepared.Contracts[contract]);
        Contracts = [.. own.Select(terms => ContractOf(terms, members, trueBids)).Where(contract => contract.Side != 0)];
        BuysOthersOutput = own.Any(terms => terms.Contract.Quantity is null && !members.Contains(terms.Sellers[0]));
    }

    public MarketHour Market { get; }

    public Grid Grid => Market.Grid;

    /// <summary>The lowest price that the firm may offer.</summary>
    public double Floor { get; }

    public double Cap { get; }

    public double DemandTop { get; }

    public bool IsPayAsBid => Market.Settings.Payment == PaymentRule.PayAsBid;

    public Member[] Members { get; }

    /// <summary>By bus: everybody else, demand too.</summary>
    public SupplyCurve[] Rivals { get; }

    public FirmsContract[] Contracts { get; }

    /// <summary>Whether a contract hangs on a rival's output, for which that rival's whole offer then stands.</summary>
    public bool BuysOthersOutput { get; }

    /// <summary>Whether a member is paid its own fixed offer, and not the price.</summary>
    public bool IsPaidItsOffer(Member member) => IsPayAsBid && member is { IsFree: false, Truth.Sells: true };

    /// <summary>An hour, if its free units ask just the price.</summary>
    public double Profit(OfferPlan plan)
    {
        double Revenue(Member member, double injection) =>
            IsPaidItsOffer(member) ? member.Offer.AreaUpTo(injection) : plan.Prices[member.Bus] * injection;

        return Members.Zip(plan.Injections, Revenue).Sum() + ProfitBesideSales(plan);
    }

    /// <summary>Contracts less true costs, an hour.</summary>
    public double ProfitBesideSales(OfferPlan plan)
    {
        double QuantityOf(FirmsContract contract) => contract.Quantity ?? contract.Sellers.Sum(seller => plan.Injections[seller]);

        double costs = Members.Zip(plan.Injections, (member, injection) => member.CostOf(injection)).Sum();
        return Contracts.Sum(contract => contract.RateAt(plan.Prices) * QuantityOf(contract)) - costs;
    }

    private FirmsContract ContractOf(ContractTerms terms, int[] members, Bid[] trueBids)
    {
        bool sells = members.Contains(terms.Sellers[0]);
        bool buys = terms.Buyers.Length > 0 && members.Contains(terms.Buyers[0]);
        var reference = terms.Sellers.Select(seller => trueBids[seller].Bus).Zip(ContractTerms.Shares(terms.Sellers, trueBids));
        double? quantity = terms.Contract.Quantity?[Market.Hour] ?? (sells ? null : terms.Sellers.Sum(seller => trueBids[seller].Quantity));
        int[] sellers = sells ? Array.ConvertAll(terms.Sellers, seller => Array.IndexOf(members, seller)) : [];
        int side = (sells ? 1 : 0) - (buys ? 1 : 0);
        return new(terms.Contract.Kind, terms.Contract.Price[Market.Hour], side, [.. reference], quantity, sellers);
    }
}

/// <summary>An outcome that a firm's offers could bring about.</summary>
/// <param name="Injections">By member.</param>
/// <param name="Prices">By bus.</param>
internal sealed record OfferPlan(double[] Injections, double[] Prices);

/// <param name="Plans">The best of each model that found any.</param>
/// <param name="Bound">An hour: no plan earns more. Null unless that is proven.</param>
internal sealed record BestPlans(OfferPlan[] Plans, double? Bound);

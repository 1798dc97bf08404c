namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>Prices at which an outcome balances, and the plane that they put under its cost at any schedule.</summary>
/// <param name="Up">What a MW of shortfall costs (λ).</param>
/// <param name="Down">What a MW of surplus earns (μ).</param>
/// <param name="Shortfall">The least MW that must be raised.</param>
internal readonly record struct Balanced(double Cost, double Up, double Down, double Shortfall);

/// <summary>
/// Balances an outcome for a known schedule with no solver. At prices λ and μ every unit and farm chooses alone, and what
/// they then lose is a lower bound on the cost. It is concave in the prices and equals the cost at its best corner.
/// </summary>
internal sealed class OutcomeBalancing
{
    private readonly Offer[] _farms;
    private readonly (int Variable, double Price)[] _raising;
    private readonly (int Variable, double Price)[] _lowering;
    private readonly double _premium;
    private readonly double[] _scheduled;
    private readonly double[] _upPrices;
    private readonly double[] _downPrices;
    private readonly double[] _upRents;
    private readonly double[] _downRents;

    public OutcomeBalancing(OfferSet offers, double premium)
    {
        (_farms, _premium) = ([.. offers.Farms], premium);
        _raising = [.. offers.All.Where(offer => offer.Up is not null).Select(offer => (offer.Up!.Index, offer.Bid.ActivationUpPrice))];
        _lowering = [.. offers.All.Where(offer => offer.Down is not null).Select(offer => (offer.Down!.Index, offer.Bid.ActivationDownPrice))];

        // Corners lie at the activation prices, at μ = 0, and where a farm gains nothing by being both short and long: λ + premium = max(μ, 0).
        double[] down = [0, .. _lowering.Select(offer => offer.Price)];
        _upPrices = [.. _raising.Select(offer => offer.Price).Concat(down.Select(price => Math.Max(price, 0) - premium)).Distinct().Order()];
        _downPrices = [.. down.Concat(_raising.Select(offer => Math.Max(offer.Price + premium, 0))).Distinct().OrderDescending()];
        (_scheduled, _upRents, _downRents) = (new double[_farms.Length], new double[_upPrices.Length], new double[_downPrices.Length]);
    }

    /// <summary>ΣRU in the loaded schedule.</summary>
    public double HeldUp { get; private set; }

    public void Load(LpSolution point)
    {
        for (int farm = 0; farm < _farms.Length; farm++)
        {
            _scheduled[farm] = point[_farms[farm].Energy];
        }

        Array.Clear(_upRents);
        Array.Clear(_downRents);
        HeldUp = 0;
        foreach (var (variable, price) in _raising)
        {
            HeldUp += point.Values[variable];
            AddRents(_upRents, _upPrices, price, 1, point.Values[variable]);
        }

        foreach (var (variable, price) in _lowering)
        {
            AddRents(_downRents, _downPrices, price, -1, point.Values[variable]);
        }
    }

    /// <summary>The cost means nothing if the shortfall exceeds <see cref="HeldUp"/>, but its plane still holds.</summary>
    public Balanced Balance(double[] available)
    {
        double least = 0, most = 0, surplus = 0;
        for (int farm = 0; farm < _farms.Length; farm++)
        {
            var (bid, wind, scheduled) = (_farms[farm].Bid, available[_farms[farm].Index], _scheduled[farm]);
            least += Math.Max(scheduled - wind, 0);
            most += Math.Min(Math.Max(bid.Capacity - wind, 0), scheduled - Math.Min(bid.MustRun, wind));
            surplus += wind - scheduled;
        }

        var best = new Balanced(double.NegativeInfinity, 0, 0, least);
        for (int down = 0; down < _downPrices.Length; down++)
        {
            double earned = Math.Max(_downPrices[down], 0), ofDown = -earned * surplus - _downRents[down];
            for (int up = 0; up < _upPrices.Length; up++)
            {
                double perShortfall = _upPrices[up] + _premium - earned, cost = ofDown - _upRents[up] + perShortfall * (perShortfall < 0 ? most : least);
                if (cost > best.Cost)
                {
                    best = new(cost, _upPrices[up], _downPrices[down], least);
                }
            }
        }

        return best;
    }

    /// <summary>Adds a multiple of the plane that touches the outcome's cost at the loaded schedule.</summary>
    /// <param name="slopes">By variable.</param>
    /// <returns>The same multiple of its constant.</returns>
    public double AddCostPlane(double[] available, Balanced prices, double weight, double[] slopes)
    {
        foreach (var (variable, price) in _raising)
        {
            slopes[variable] -= weight * Math.Max(prices.Up - price, 0);
        }

        foreach (var (variable, price) in _lowering)
        {
            slopes[variable] -= weight * Math.Max(price - prices.Down, 0);
        }

        double earned = Math.Max(prices.Down, 0), perShortfall = prices.Up + _premium - earned, constant = 0;
        for (int farm = 0; farm < _farms.Length; farm++)
        {
            // The farm's shortfall rests on a bound, which either follows its schedule or stays.
            var (bid, wind, scheduled) = (_farms[farm].Bid, available[_farms[farm].Index], _scheduled[farm]);
            double room = Math.Max(bid.Capacity - wind, 0), forced = Math.Min(bid.MustRun, wind);
            var (follows, offset) = perShortfall >= 0 ? (scheduled > wind ? (1, -wind) : (0, 0)) : scheduled - forced < room ? (1, -forced) : (0, room);
            AddToEnergy(farm, weight * (earned + perShortfall * follows), slopes);
            constant += perShortfall * offset - earned * wind;
        }

        return weight * constant;
    }

    /// <summary>Adds the plane that touches the outcome's least shortfall less ΣRU.</summary>
    /// <returns>Its constant.</returns>
    public double AddShortfallPlane(double[] available, double[] slopes)
    {
        Array.ForEach(_raising, offer => slopes[offer.Variable]--);
        double constant = 0;
        for (int farm = 0; farm < _farms.Length; farm++)
        {
            if (available[_farms[farm].Index] is var wind && _scheduled[farm] > wind)
            {
                AddToEnergy(farm, 1, slopes);
                constant -= wind;
            }
        }

        return constant;
    }

    private static void AddRents(double[] rents, double[] prices, double offered, int sign, double held)
    {
        for (int level = 0; level < prices.Length; level++)
        {
            rents[level] += held * Math.Max(sign * (prices[level] - offered), 0);
        }
    }

    private void AddToEnergy(int farm, double slope, double[] slopes)
    {
        foreach (var (variable, coefficient) in _farms[farm].Energy.Terms)
        {
            slopes[variable] += slope * coefficient;
        }
    }
}

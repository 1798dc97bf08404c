namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>
/// The dual of <see cref="Recourse"/>: what everyone would do, and gain, by following a balancing price in each outcome. At any
/// prices that gain is at least minus the balancing cost, and at the right ones it is equal. Each figure is given as the plane that
/// touches it at the schedule last loaded, which is added to slopes by variable.
/// </summary>
internal sealed class PriceResponse
{
    private readonly List<Part> _parts = [];
    private readonly List<(Variable Held, double[] Output, double[] PerHeld, double[] Whole)> _farmReserves = [];

    /// <param name="outcomes">As in <see cref="Outcome.Values"/>.</param>
    public PriceResponse(PeriodModel model, double[][] outcomes)
    {
        var market = model.Market;
        One = model.Program.AddVariable(1, 1);
        List<BalancingOffer> remedies = [];
        foreach (var (index, bid) in market.Bids.Index())
        {
            KindFormulation.Of(bid).ListRemedies(remedies, market, index, bid.ReserveUp, bid.ReserveDown);
        }

        remedies.ForEach(remedy => AddParts(remedy, model.Offers[remedy.Bid], outcomes));
        var dump = BalancingOffer.DumpAt(0, market);
        remedies.Add(dump);
        Steps = [.. remedies.Select(remedy => remedy.Price).Where(price => price >= dump.Price).Distinct().Order()];
        Pivot = remedies.Where(remedy => remedy.Direction < 0).Max(remedy => remedy.Price);
    }

    /// <summary>It is fixed at 1, so that a plane's constant is one more term.</summary>
    public Variable One { get; }

    /// <summary>The prices at which the response changes, rising from the one at which any surplus is dumped.</summary>
    public double[] Steps { get; }

    /// <summary>The price of the dearest way down. From there on the response is linear in the schedule, and below it the surplus is convex.</summary>
    public double Pivot { get; }

    public void Load(LpSolution schedule)
    {
        foreach (var (held, output, perHeld, whole) in _farmReserves)
        {
            for (int outcome = 0; outcome < output.Length; outcome++)
            {
                (perHeld[outcome], whole[outcome]) = schedule[held] < output[outcome] ? (1, 0.0) : (0, output[outcome]);
            }
        }
    }

    /// <summary>The power that is left over on one node.</summary>
    /// <param name="schedule">The one last loaded.</param>
    /// <param name="surplus">By step, then outcome.</param>
    public void MeasureSurplus(LpSolution schedule, double[][] surplus)
    {
        void AddFrom(double price, double amount, double[]? factors)
        {
            if (amount != 0 && double.IsFinite(price = Math.Max(price, Steps[0])))
            {
                Add(surplus[Steps.AsSpan().BinarySearch(price)], amount, factors);
            }
        }

        Array.ForEach(surplus, step => Array.Clear(step));
        foreach (var part in _parts)
        {
            double amount = part.Sign * schedule[part.Amount];
            AddFrom(part.From, amount, part.Factors);
            AddFrom(part.Until, -amount, part.Factors);
        }

        for (int step = 1; step < surplus.Length; step++)
        {
            Add(surplus[step], 1, surplus[step - 1]);
        }
    }

    /// <summary>A weighted sum of the outcomes' surplus at one price.</summary>
    public void AddSurplus(double price, double[] weights, double[] slopes) => AddSum(weights, slopes, part => part.From <= price && price < part.Until ? 1 : 0);

    /// <summary>A weighted sum of the outcomes' gains at the pivot.</summary>
    public void AddGainAtPivot(double[] weights, double[] slopes) => AddSum(weights, slopes, part => part.Follow(Pivot) - part.Cost);

    /// <summary>How much less is gained in one outcome at these prices, by bus, than at the pivot.</summary>
    public void AddLoss(int outcome, double weight, double[] prices, double[] slopes)
    {
        foreach (var part in _parts)
        {
            part.AddTo(slopes, weight * (part.Follow(Pivot) - part.Follow(prices[part.Bus])) * (part.Factors?[outcome] ?? 1));
        }
    }

    private static void Add(double[] sums, double amount, double[]? factors)
    {
        for (int outcome = 0; outcome < sums.Length; outcome++)
        {
            sums[outcome] += factors is null ? amount : amount * factors[outcome];
        }
    }

    private static double Dot(double[] weights, double[] factors)
    {
        double sum = 0;
        for (int outcome = 0; outcome < weights.Length; outcome++)
        {
            sum += weights[outcome] * factors[outcome];
        }

        return sum;
    }

    private void AddParts(BalancingOffer remedy, Offer offer, double[][] outcomes)
    {
        var (bid, bus, price) = (offer.Bid, remedy.Bus, remedy.Price);
        double[] Values() => Array.ConvertAll(outcomes, values => values[offer.Index]);
        switch (remedy.Remedy)
        {
            case Remedy.ActivateUp:
                _parts.Add(new(bus, offer.Up!, 1, price, From: price));
                break;
            case Remedy.ActivateDown when bid.Kind == ParticipantKind.Wind:
                // A farm gives up its reserve or its whole output, whichever is less.
                double[] perHeld = new double[outcomes.Length], whole = new double[outcomes.Length];
                _farmReserves.Add((offer.Down!, Values(), perHeld, whole));
                _parts.Add(new(bus, offer.Down!, -1, price, perHeld, bid.Price, price));
                _parts.Add(new(bus, One, -1, price, whole, bid.Price, price));
                break;
            case Remedy.ActivateDown:
                _parts.Add(new(bus, offer.Down!, -1, price, Until: price));
                break;
            case Remedy.Spill:
                _parts.Add(new(bus, offer.Energy, -1, price));
                _parts.Add(new(bus, One, 1, price, Values(), From: price));
                break;
            case Remedy.Shed:
                _parts.Add(new(bus, offer.Energy, 1, 0));
                _parts.Add(new(bus, offer.Energy, -1, 0, Array.ConvertAll(Values(), value => Recourse.TakenPerAccepted(bid, value)), Until: price));
                break;
        }
    }

    private void AddSum(double[] weights, double[] slopes, Func<Part, double> perMegawatt)
    {
        double total = weights.Sum();
        foreach (var part in _parts)
        {
            if (perMegawatt(part) is var rate and not 0)
            {
                part.AddTo(slopes, rate * (part.Factors is null ? total : Dot(weights, part.Factors)));
            }
        }
    }

    /// <summary>Power that is added to a bus, or taken from it, while the price is at least <paramref name="From"/> and below <paramref name="Until"/>.</summary>
    /// <param name="Cost">Of a MW of it.</param>
    /// <param name="Factors">By outcome: MW for each unit of the amount, unless that is 1 in all.</param>
    private sealed record Part(int Bus, Linear Amount, int Sign, double Cost, double[]? Factors = null, double From = double.NegativeInfinity, double Until = double.PositiveInfinity)
    {
        /// <summary>A price, as far as its gain follows it.</summary>
        public double Follow(double price) => Math.Clamp(price, From, Until);

        public void AddTo(double[] slopes, double rate)
        {
            foreach (var (variable, coefficient) in Amount.Terms)
            {
                slopes[variable] += Sign * rate * coefficient;
            }
        }
    }
}

using System.Collections.Concurrent;

namespace Windfall.Markets.Cases;

/// <summary>What each participant bids when it tells the truth, with every default filled in. Periods index the series.</summary>
internal sealed class TrueBids(
    Weather weather, FuelUse fuels, Func<string?, int> busOf, Func<string, int> placeOf, double valueOfLostLoad, int seriesLength)
{
    private readonly Bid?[] _steady = new Bid?[weather.Participants.Count];
    private readonly ConcurrentDictionary<int, (double Above, double Below)> _pastShares = new(concurrencyLevel: 1, capacity: 0);

    public Bid Of(int participant, int period) => weather.IsSteady(participant) && fuels.IsSteady(participant)
        ? _steady[participant] ??= Create(participant, period)
        : Create(participant, period);

    /// <summary>Where a participant stands before the first period.</summary>
    public static CarriedState InitialState(Participant participant) => participant switch
    {
        Storage store => new(Level: store.InitialLevel ?? store.Energy / 2),
        ConventionalUnit { InitialHours: < 0 } off => new(0, off.InitialHours),
        ConventionalUnit { InitialOutput: { } output } unit => new(output, unit.InitialHours ?? (output > 0 ? double.PositiveInfinity : double.NegativeInfinity)),
        ConventionalUnit unit => new(null, unit.InitialHours),
        _ => default,
    };

    private static UnitTerms TermsOf(ConventionalUnit unit, int period) => new()
    {
        RampUp = unit.RampUp ?? double.PositiveInfinity,
        RampDown = unit.RampDown ?? double.PositiveInfinity,
        IsCommitted = unit.IsCommitted,
        MinOutput = unit.MinOutput?[period] ?? 0,
        NoLoadCost = unit.NoLoadCost?[period] ?? 0,
        StartCosts = unit.StartCost,
        StopCost = unit.StopCost ?? 0,
        MinUp = unit.MinUp ?? 0,
        MinDown = unit.MinDown ?? 0,
        StartOutput = unit.StartOutput ?? double.PositiveInfinity,
        StopOutput = unit.StopOutput ?? double.PositiveInfinity,
    };

    private static Bid Offer(Storage store, int period) => new()
    {
        Id = store.Id,
        Kind = ParticipantKind.Storage,
        Quantity = store.Power[period],
        Capacity = store.Power[period],
        Price = store.Price[period],
        ReserveUp = store.ReserveUp[period],
        ReserveDown = store.ReserveDown[period],
        ReserveUpPrice = store.ReserveUpPrice[period],
        ReserveDownPrice = store.ReserveDownPrice[period],
        ActivationUpPrice = store.ActivationUpPrice?[period] ?? 0,
        ActivationDownPrice = store.ActivationDownPrice?[period] ?? 0,
        Store = new StoreTerms(
            (store.ChargePower ?? store.Power)[period], store.Energy, store.ChargeEfficiency, store.DischargeEfficiency, store.FinalLevel ?? InitialState(store).Level, store.Inflow[period]),
    };

    /// <summary>The MWh by which actuals lay above, and below, the forecasts, as shares of the forecasts.</summary>
    private static (double Above, double Below) PastShares(Weather weather, int participant, int seriesLength)
    {
        double above = 0, below = 0, total = 0;
        for (int period = 0; period < seriesLength; period++)
        {
            double forecast = weather.Forecast(participant, period), error = weather.Actual(participant)![period] - forecast;
            if (double.IsFinite(error))
            {
                (above, below, total) = (above + Math.Max(error, 0), below + Math.Max(-error, 0), total + forecast);
            }
        }

        return total > 0 ? (above / total, below / total) : default;
    }

    private Bid Create(int index, int period)
    {
        var participant = weather.Participants[index];
        var bid = participant switch
        {
            Producer producer => Offer(producer, index, period),
            Storage store => Offer(store, period),
            BlockOrder block => Order(block, period),
            _ => Order((Demand)participant, index, period),
        };
        var (above, below) = participant is WindFarm or Demand ? Shares(index, period) : default;

        // A consumer is long when it takes less.
        return bid with
        {
            Bus = busOf(participant.Bus),
            MinSurplus = participant.MinSurplus[period],
            UncertaintyUp = participant.UncertaintyUp ?? (bid.Sells ? above : below),
            UncertaintyDown = participant.UncertaintyDown ?? (bid.Sells ? below : above),
        };
    }

    private Bid Offer(Producer producer, int index, int period)
    {
        var steps = producer is ConventionalUnit { Steps.Count: > 0 } unit ? CurveOf(unit, index, period) : null;
        double capacity = steps?.Sum(step => step.Quantity) ?? producer.Capacity![period];

        // A unit that cannot reach its minimum is out, and nothing may count on what is left of it.
        if (producer is ConventionalUnit { MinOutput: { } least } && least[period] > capacity * (1 + 1e-12))
        {
            steps = steps?.Cheapest(0, price => price);
            capacity = 0;
        }

        double quantity = producer is WindFarm farm ? farm.Forecast[period] : capacity;
        double cheapest = steps?[0].Price ?? fuels.WholeCost(producer.Price[period], index, step: null, period);
        var spread = producer is WindFarm ? weather.Spread(index, period) : default;
        return new()
        {
            Id = producer.Id,
            Kind = producer.Kind,
            Quantity = quantity,
            Price = cheapest,
            Steps = steps,
            Capacity = capacity,
            Forecast = quantity,
            MustRun = Math.Min(producer.MustRun[period], quantity),
            ReserveUp = producer.ReserveUp[period],
            ReserveDown = producer.ReserveDown[period],
            ReserveUpPrice = producer.ReserveUpPrice[period],
            ReserveDownPrice = producer.ReserveDownPrice[period],
            ActivationUpPrice = producer.ActivationUpPrice?[period] ?? steps?[^1].Price ?? cheapest,
            ActivationDownPrice = producer.ActivationDownPrice?[period] ?? cheapest,
            RangeDown = spread.Down,
            RangeUp = spread.Up,
            Unit = producer is ConventionalUnit { LinkingKey: not null } linked ? TermsOf(linked, period) : null,
        };
    }

    private PriceStep[] CurveOf(ConventionalUnit unit, int index, int period)
    {
        var curve = new PriceStep[unit.Steps.Count];
        double price = double.NegativeInfinity;
        for (int place = 0; place < curve.Length; place++)
        {
            // Rounding in the cost of fuel must not leave a step below the one before it.
            var step = unit.Steps[place];
            price = Math.Max(price, fuels.WholeCost(step.Price[period], index, step, period));
            curve[place] = new(step.Quantity[period], price);
        }

        return curve;
    }

    private Bid Order(BlockOrder block, int period) => new()
    {
        Id = block.Id,
        Kind = ParticipantKind.Block,
        Quantity = block.Quantity[period],
        Capacity = block.Quantity[period],
        Price = block.Price,
        Block = new BlockTerms(block.IsConsumer, block.MinAcceptance, block.Parent is null ? null : placeOf(block.Parent), block.Group),
    };

    private Bid Order(Demand demand, int index, int period) => new()
    {
        Id = demand.Id,
        Kind = ParticipantKind.Demand,
        Quantity = weather.Forecast(index, period),
        Forecast = weather.Forecast(index, period),
        Price = demand.Price?[period] ?? valueOfLostLoad,
        Slope = demand.Slope?[period] ?? 0,
        Inelastic = demand.Price is null,
    };

    /// <summary>Expected errors in each direction as shares of the forecast: from the history, or else from the error model.</summary>
    private (double Above, double Below) Shares(int participant, int period)
    {
        if (weather.Actual(participant) is not null)
        {
            return _pastShares.GetOrAdd(participant, place => PastShares(weather, place, seriesLength));
        }

        double forecast = weather.Forecast(participant, period), above = 0, below = 0;
        if (weather.Joint is { } joint && joint.Covers(participant))
        {
            foreach (var (probability, value) in joint.Support(participant, period))
            {
                (above, below) = (above + probability * Math.Max(value - forecast, 0), below + probability * Math.Max(forecast - value, 0));
            }
        }
        else
        {
            (above, below) = weather.Marginal(participant, period).ExpectedAround(forecast);
        }

        return forecast > 0 ? (Math.Max(above, 0) / forecast, Math.Max(below, 0) / forecast) : default;
    }
}

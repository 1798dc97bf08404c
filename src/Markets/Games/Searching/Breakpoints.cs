namespace Windfall.Markets.Games.Searching;

/// <summary>
/// Where along a line profit may jump: where an offer passes another, or withheld MW make another offer marginal. They are read
/// off the merit order of one node. They are only hints, since every candidate goes through the real market.
/// </summary>
internal sealed class Breakpoints
{
    /// <summary>How far to either side of a breakpoint a candidate lies: beyond what solvers take for a tie, and too little to matter.</summary>
    public const double Hair = 1e-4;

    private readonly PreparedCase _case;
    private readonly TrialSetup _trial;
    private readonly MoveLine _line;
    private readonly double _cap;

    /// <summary>By participant: how many of the line's dials move it.</summary>
    private readonly int[] _turns;

    /// <summary>By place: in how many periods it decides who is scheduled.</summary>
    private readonly Dictionary<double, int> _found = [];

    private Breakpoints(Game game, Move[] profile, MoveLine line)
    {
        (_case, _line, _cap) = (game.Case, line, game.Case.Source.Market.PriceCap ?? double.PositiveInfinity);
        _trial = new(game.Written.Study, game.Written.Trial with
        {
            Actions = [.. game.Players.Zip(profile).Where(seat => seat.Second.Code is null).SelectMany(seat => seat.First.Held(game.Written, seat.Second))],
        });
        _turns = new int[_case.Participants.Count];
        foreach (int holder in line.Dials.Select(dial => dial.Choice.Axis.Holder))
        {
            Array.ForEach(holder < _turns.Length ? [holder] : _case.Owners[holder - _turns.Length].Units, moved => _turns[moved]++);
        }
    }

    /// <summary>Whether the merit order alone says who is scheduled, so that offers far from the margin can be passed over.</summary>
    private bool IsPlain => _trial.Stages.Allow(Shortcuts.MeritOrderDecides) && _trial.Adaptive.Length == 0;

    /// <summary>The places on either side of at most so many breakpoints within a stretch of the line, in order.</summary>
    /// <param name="isSparing">Whether to give only the side that favours a player without contracts: just under another's price, or past enough MW to move the price.</param>
    public static double[] Sides(Game game, int seat, Move[] rivals, MoveLine line, int most, double from, double to, bool isSparing = false)
    {
        if (most == 0 || line.Dials[0].Lever is not (Lever.Markup or Lever.Withhold or Lever.ReserveMarkup or Lever.ActivationMarkup))
        {
            return [];
        }

        var finder = new Breakpoints(game, rivals.With(seat, line.Start), line);
        var periods = line.Dials[0] is { Places.Length: 1, Choice.Axis.Period: int only } ? new(only, 1) : game.Periods;
        for (int period = periods.First; period < (finder._trial.IsSteady ? periods.First + 1 : periods.End); period++)
        {
            finder.Read(period);
        }

        // Where there are too many, half go to those that count in most periods, and half are spread evenly.
        KeyValuePair<double, int>[] all = [.. finder._found.Where(place => place.Key >= from - Hair && place.Key <= to + Hair).OrderBy(place => place.Key)];
        int half = (most + 1) / 2;
        var kept = all.Length <= most ? all : [.. all.OrderByDescending(place => place.Value).Take(half), .. Enumerable.Range(0, half).Select(step => all[(2 * step + 1) * all.Length / (2 * half)])];
        double[] sides = !isSparing ? [-Hair, Hair] : line.Dials[0].Lever == Lever.Withhold ? [Hair] : [-Hair];
        return [.. kept.SelectMany(_ => sides, (place, side) => place.Key + side).Select(place => Math.Clamp(place, line.Low, line.High)).Distinct().Order()];
    }

    private void Note(double distance, bool decides = true)
    {
        if (double.IsFinite(distance) && (decides || !IsPlain))
        {
            double place = Math.Round(_line.Low + distance, MoveLine.Decimals - 2);
            _found[place] = _found.GetValueOrDefault(place) + (decides ? 1 : 0);
        }
    }

    private void Read(int period)
    {
        var offers = new Offer[_turns.Length];
        for (int index = 0; index < offers.Length; index++)
        {
            offers[index] = new(_case.TrueBid(index, period), _trial.FixedLevers(index, period).Plus(_trial.OwnersLevers(index, period)), _turns[index]);
        }

        switch (_line.Dials[0].Lever)
        {
            case Lever.ReserveMarkup:
                Passing(offers, offer => offer.Truth.ReserveUp > 0 ? offer.Truth.ReserveUpPrice + offer.Levers.ReserveMarkup : double.NaN);
                Passing(offers, offer => offer.Truth.ReserveDown > 0 ? offer.Truth.ReserveDownPrice + offer.Levers.ReserveMarkup : double.NaN);
                break;
            case Lever.ActivationMarkup:
                Passing(offers, offer => offer.Truth.ReserveUp > 0 ? offer.Truth.ActivationUpPrice + offer.Levers.ActivationMarkup : double.NaN, _case.Source.Market.ValueOfLostLoad);
                Passing(offers, offer => offer.Truth.ReserveDown > 0 ? offer.Levers.ActivationMarkup - offer.Truth.ActivationDownPrice
                    : offer.Truth.Kind == ParticipantKind.Wind && offer.Turns == 0 ? -offer.Truth.Price : double.NaN, _case.Source.Market.SurplusCost);
                break;
            default:
                ReadEnergy(offers);
                break;
        }
    }

    /// <param name="priceOf">NaN for whoever offers none. It rises with the lever.</param>
    private void Passing(Offer[] offers, Func<Offer, double> priceOf, double lastResort = double.NaN)
    {
        foreach (var own in offers.Where(offer => offer.Turns > 0))
        {
            foreach (double other in offers.Where(offer => offer.Turns == 0).Select(priceOf).Append(lastResort))
            {
                Note(other - priceOf(own));
            }
        }
    }

    private void ReadEnergy(Offer[] offers)
    {
        Offer[] own = Array.FindAll(offers, offer => offer.Turns > 0), sloped = Array.FindAll(offers, offer => offer is { Turns: 0, Truth.Slope: > 0 });
        (double Price, double Width)[] steps = [.. offers.Where(offer => offer is { Turns: 0, Truth.Slope: 0 })
            .SelectMany(offer => offer.Steps(_cap)).Select(step => (Price: Math.Min(step.Price, _cap), step.Width)).Append((_cap, 0)).OrderBy(step => step.Item1)];
        double sold = own.Where(offer => offer.Truth.Sells).Sum(offer => offer.Quantity), bought = own.Where(offer => !offer.Truth.Sells).Sum(offer => offer.Quantity);

        // What the others want on balance, which falls as the price passes each of their offers and bids.
        double wanted = offers.Where(offer => offer is { Turns: 0, Truth: { Sells: false, Slope: 0 } }).Sum(offer => offer.Quantity);
        foreach (var level in steps.GroupBy(step => step.Price, (price, same) => (Price: price, Width: same.Sum(step => step.Width))))
        {
            double along = sloped.Sum(bid => Math.Clamp((bid.Truth.Price - bid.Levers.Markup - level.Price) / bid.Truth.Slope, 0, bid.Quantity));
            var (below, above) = (wanted + along, (wanted -= level.Width) + along);
            if (_line.Dials[0].Lever == Lever.Withhold)
            {
                Note(sold > 0 ? sold - below : bought + below);
                Note(sold > 0 ? sold - above : bought + above);
                continue;
            }

            foreach (var offer in own)
            {
                foreach (var step in offer.Steps(_cap))
                {
                    Note(offer.Truth.Sign * (level.Price - step.Price) / offer.Turns, level.Price == _cap || (below + bought > 0 && above < sold));
                }
            }
        }

        // Profit bends where one of its own steps runs out.
        double withheld = 0;
        foreach (var step in _line.Dials[0].Lever == Lever.Withhold ? own.SelectMany(offer => offer.Steps(double.PositiveInfinity)).OrderByDescending(step => step.Price) : Enumerable.Empty<(double Price, double Width)>())
        {
            Note(withheld += step.Width);
        }
    }

    /// <summary>What a participant offers at the start of the line, near enough.</summary>
    private readonly record struct Offer(Bid Truth, Levers Levers, int Turns)
    {
        /// <summary>What a farm says beyond its capacity is cut off, but counts here if the line will take it back.</summary>
        public double Quantity => Math.Clamp(Truth.Quantity - Levers.Withhold, Truth.LeastEnergy, Truth.Kind == ParticipantKind.Wind && Turns == 0 ? Truth.Capacity : double.MaxValue);

        /// <summary>Its prices are not yet cut to the cap. What it must run comes before any price.</summary>
        public IEnumerable<(double Price, double Width)> Steps(double cap)
        {
            if (Truth.LeastEnergy > 0)
            {
                yield return (double.NegativeInfinity, Truth.LeastEnergy);
            }

            for (int step = 0; step < Truth.StepCount; step++)
            {
                var (from, to) = Truth.Stretch(step);
                double width = (step == Truth.StepCount - 1 ? Quantity : Math.Min(to, Quantity)) - from;
                if (width > 0 && !(Truth.Sells && Truth.PriceOf(step) > cap))
                {
                    yield return (Truth.PriceOf(step) + Truth.Sign * Levers.Markup, width);
                }
            }
        }
    }
}

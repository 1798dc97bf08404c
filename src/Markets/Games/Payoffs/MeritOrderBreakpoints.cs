namespace Windfall.Markets.Games.Payoffs;

/// <summary>
/// Where along a line profit may jump: where an offer passes another, or withheld MW make another offer marginal. They are read
/// off the merit order of one node. They are only hints, since every candidate goes through the real market.
/// </summary>
internal sealed class MeritOrderBreakpoints
{
    private readonly PreparedCase _case;
    private readonly TrialSetup _trial;
    private readonly Declaration _declare;
    private readonly Lever _lever;
    private readonly double? _cap;

    /// <summary>By participant: how many of the line's levers move it.</summary>
    private readonly int[] _movedBy;

    /// <summary>By place: in how many periods it decides who is scheduled.</summary>
    private readonly Dictionary<double, int> _found = [];

    private MeritOrderBreakpoints(Game game, Declaration declare, Profile atOrigin, MoveLine line)
    {
        _case = game.Case;
        _trial = new(game.Written.Study, game.TrialOf(game.Players.Zip(atOrigin.Moves, (player, move) => new ChosenMove(player, move))));
        _declare = declare;
        _lever = line.Lever;
        _cap = _case.Source.Market.PriceCap;
        _movedBy = new int[_case.Participants.Count];
        foreach (int holder in line.Levers.SelectMany(lever => lever.Holders))
        {
            Array.ForEach(_case.MovedBy(holder), participant => _movedBy[participant]++);
        }
    }

    /// <summary>Whether the merit order alone says who is scheduled, so that offers far from the margin can be passed over.</summary>
    private bool OnlyTheMarginMatters => _trial.Stages.Allow(Shortcuts.MeritOrderDecides) && _trial.Adaptive.Length == 0;

    /// <summary>At most so many, in order.</summary>
    /// <param name="atOrigin">The profile with the player at the line's place 0.</param>
    public static double[] Find(Game game, Declaration declare, Profile atOrigin, MoveLine line, int most)
    {
        if (most == 0 || line.Lever is Lever.ShrinkDown or Lever.ShrinkUp or Lever.StartMarkup or Lever.React)
        {
            return [];
        }

        var finder = new MeritOrderBreakpoints(game, declare, atOrigin, line);
        var periods = line.Levers[0].Periods ?? game.Periods;
        int end = finder._trial.IsSteady ? periods.First + 1 : periods.End;
        for (int period = periods.First; period < end; period++)
        {
            finder.Read(period);
        }

        return finder.Select(line.Low - MoveLine.Hair, line.High + MoveLine.Hair, most);
    }

    /// <summary>Where there are too many, half are those that count in most periods, and half are spread evenly.</summary>
    private double[] Select(double from, double to, int most)
    {
        double[] all = [.. _found.Keys.Where(place => place >= from && place <= to).Order()];
        if (all.Length <= most)
        {
            return all;
        }

        int half = (most + 1) / 2;
        var frequent = all.OrderByDescending(place => _found[place]).Take(half);
        var spread = Enumerable.Range(0, half).Select(step => all[(2 * step + 1) * all.Length / (2 * half)]);
        return [.. frequent.Union(spread).Order()];
    }

    private void Note(double place, bool decides = true)
    {
        if (double.IsFinite(place) && (decides || !OnlyTheMarginMatters))
        {
            double rounded = Math.Round(place, MoveLine.Decimals - 2) + 0.0;
            _found[rounded] = _found.GetValueOrDefault(rounded) + (decides ? 1 : 0);
        }
    }

    private void Read(int period)
    {
        List<MovedBid> own = [];
        List<Bid> others = [];
        for (int participant = 0; participant < _movedBy.Length; participant++)
        {
            var truth = _case.TrueBid(participant, period);
            var declared = _trial.Declared(participant, period, _declare, _cap);
            if (_movedBy[participant] == 0)
            {
                others.Add(declared);
            }
            else
            {
                own.Add(new(truth, declared, _trial.Declared(participant, period, _declare, priceCap: null), _movedBy[participant]));
            }
        }

        switch (_lever)
        {
            case Lever.ReserveMarkup:
                NotePassing(own, others, bid => bid.ReserveUp > 0 ? bid.ReserveUpPrice : null);
                NotePassing(own, others, bid => bid.ReserveDown > 0 ? bid.ReserveDownPrice : null);
                break;
            case Lever.ActivationMarkup:
                var market = _case.Source.Market;
                var spilling = others.Where(bid => bid is { Kind: ParticipantKind.Wind, ReserveDown: 0 }).Select(farm => -farm.Price);
                NotePassing(own, others, bid => bid.ReserveUp > 0 ? bid.ActivationUpPrice : null, market.ValueOfLostLoad);
                NotePassing(own, others, bid => bid.ReserveDown > 0 ? -bid.ActivationDownPrice : null, [.. spilling, market.SurplusCost]);
                break;
            case Lever.RedispatchMarkup:
                NoteMoves(own, period);
                break;
            case Lever.Markup or Lever.IntradayMarkup:
                var levels = ResidualDemand.Of(others, _cap);
                NoteMarkups(own, levels);
                NoteThresholds(own, levels);
                break;
            default:
                NoteWithholding(own, ResidualDemand.Of(others, _cap));
                break;
        }
    }

    /// <param name="priceOf">Null for whoever offers none. It rises with the lever.</param>
    private void NotePassing(List<MovedBid> own, List<Bid> others, Func<Bid, double?> priceOf, params double[] lastResorts)
    {
        double[] rivals = [.. others.Select(priceOf).OfType<double>(), .. lastResorts];
        foreach (double price in own.Select(moved => priceOf(moved.Declared)).OfType<double>())
        {
            Array.ForEach(rivals, rival => Note(rival - price));
        }
    }

    /// <summary>Where an offer to move passes a rival's in the same direction, or the last resort.</summary>
    private void NoteMoves(List<MovedBid> own, int period)
    {
        var market = _case.Source.Market;
        (double Cost, double Markup)[] rivals =
        [
            .. from participant in Enumerable.Range(0, _movedBy.Length)
               let truth = _case.TrueBid(participant, period)
               where _movedBy[participant] == 0 && MoveOffers.IsMoved(truth)
               let markup = _trial.Declared(participant, period, _declare, _cap).RedispatchMarkup
               from step in truth.Curve()
               select (step.Price, markup),
            (market.ValueOfLostLoad, 0),
            (-market.SurplusCost, 0),
        ];
        foreach (var moved in own)
        {
            foreach (var (step, rival) in moved.Truth.Curve().SelectMany(_ => rivals.Distinct(), (step, rival) => (step, rival)))
            {
                double apart = rival.Markup - moved.Declared.RedispatchMarkup;
                Note((apart + rival.Cost - step.Price) / moved.Levers);
                Note((apart + step.Price - rival.Cost) / moved.Levers);
            }
        }
    }

    private void NoteMarkups(List<MovedBid> own, List<ResidualDemand> levels)
    {
        double sold = own.Where(moved => moved.Uncapped.Sells).Sum(moved => moved.Uncapped.Quantity);
        double bought = own.Where(moved => !moved.Uncapped.Sells).Sum(moved => moved.Uncapped.Quantity);
        foreach (var moved in own)
        {
            foreach (var step in ResidualDemand.StepsOf(moved.Declared))
            {
                foreach (var level in levels)
                {
                    bool canBeMarginal = level.Below + bought > 0 && level.Above < sold;
                    Note(moved.Declared.Sign * (level.Price - step.Price) / moved.Levers, canBeMarginal || level.Price == _cap);
                }
            }
        }
    }

    /// <summary>An offer is left alone while it stays just inside the threshold of conduct, or that of impact.</summary>
    private void NoteThresholds(List<MovedBid> own, List<ResidualDemand> levels)
    {
        if (_case.Source.Market.Mitigation is not { Test: MitigationTest.ConductAndImpact } mitigation)
        {
            return;
        }

        foreach (var moved in own.Where(moved => moved.Truth.Kind == ParticipantKind.Conventional))
        {
            for (int step = 0; step < moved.Truth.StepCount; step++)
            {
                double reference = moved.Truth.PriceOf(step);
                var impacts = levels.Select(level => level.Price).Append(reference).Select(mitigation.ImpactLimit);
                foreach (double limit in impacts.Append(mitigation.ConductLimit(reference)))
                {
                    Note((limit - moved.Declared.PriceOf(step)) / moved.Levers);
                }
            }
        }
    }

    private void NoteWithholding(List<MovedBid> own, List<ResidualDemand> levels)
    {
        bool sells = own[0].Uncapped.Sells;
        double quantity = own.Sum(moved => moved.Uncapped.Quantity);
        foreach (var level in levels)
        {
            Note(sells ? quantity - level.Below : quantity + level.Below);
            Note(sells ? quantity - level.Above : quantity + level.Above);
        }

        // Profit bends where one of its own steps runs out.
        double withheld = 0;
        foreach (var step in own.SelectMany(moved => ResidualDemand.StepsOf(moved.Uncapped)).OrderByDescending(step => step.Price))
        {
            withheld += step.Quantity;
            Note(withheld);
        }
    }

    /// <param name="Uncapped">With the MW that cost more than a cap, which are the first to be withheld.</param>
    /// <param name="Levers">How many of the line's levers move it.</param>
    private readonly record struct MovedBid(Bid Truth, Bid Declared, Bid Uncapped, int Levers);
}

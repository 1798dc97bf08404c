namespace Windfall.Markets.Games.FreeOffers;

/// <summary>One unit's offer in a period.</summary>
/// <param name="Prices">By step.</param>
internal readonly record struct UnitOffer(double Withheld, double[] Prices);

/// <summary>Reads and writes a free player's moves as offers.</summary>
internal sealed class OfferSheet
{
    /// <summary>Enough for an offer that stands a hair inside a tie.</summary>
    private const int Decimals = 6;

    private readonly Game _game;
    private readonly Player _player;

    /// <summary>By unit and period: the places of what it withholds, of its markup, and of those of its steps.</summary>
    private readonly Dictionary<(int Unit, int Period), int[]> _places;

    public OfferSheet(Game game, int seat)
    {
        _game = game;
        _player = game.Players[seat];
        _places = _player.Choices.Index()
            .Where(choice => choice.Item.IsFree && Free.Units.Contains(choice.Item.Axis.Holder))
            .GroupBy(choice => (choice.Item.Axis.Holder, choice.Item.Axis.Period ?? game.Periods.First), choice => choice.Index)
            .ToDictionary(cell => cell.Key, cell => cell.ToArray());
    }

    public FreeUnits Free => _player.Free!;

    public Interval Periods => _game.Periods;

    public MarketSettings Settings => _game.Case.Source.Market;

    public Bid TruthOf(int unit, int period) => _game.Case.TrueBid(unit, period);

    public UnitOffer Truthful(int unit, int period) => new(0, [.. TruthOf(unit, period).Curve().Select(step => step.Price)]);

    public UnitOffer Read(Move move, int unit, int period)
    {
        int[] places = _places[(unit, period)];
        double OfStep(int step) => places.Length > 2 ? move.Values[places[2 + step]] : 0;
        var prices = Truthful(unit, period).Prices.Select((cost, step) => cost + move.Values[places[1]] + OfStep(step));
        return new(move.Values[places[0]], [.. prices]);
    }

    public bool ReachesFloor(Move move) =>
        _places.Keys.Any(cell => Read(move, cell.Unit, cell.Period).Prices[0] <= Free.Floor + MoveLine.Hair
            && Truthful(cell.Unit, cell.Period).Prices[0] > Free.Floor);

    /// <param name="offers">By unit and period. All else stays.</param>
    public Move With(Move move, IEnumerable<(int Unit, int Period, UnitOffer Offer)> offers)
    {
        double[] values = [.. move.Values];
        void Set(int place, double value) => values[place] = _player.Choices[place].Clamp(Math.Round(value, Decimals));

        foreach (var (unit, period, offer) in offers)
        {
            int[] places = _places[(unit, period)];
            double[] markups = [.. offer.Prices.Zip(Truthful(unit, period).Prices, (price, cost) => price - cost)];
            Set(places[0], Math.Min(offer.Withheld, TruthOf(unit, period).Quantity));
            Set(places[1], markups.Min());
            for (int step = 0; step < places.Length - 2; step++)
            {
                Set(places[2 + step], markups[step] - markups.Min());
            }
        }

        return new(values);
    }

    /// <summary>One amount withheld by all the units together, as an owner's lever would have it.</summary>
    public SearchLever Withholding()
    {
        int[] periods = [.. Enumerable.Range(Periods.First, Periods.Count)];
        (int Unit, int Period)[] cells = [.. Free.Units.SelectMany(unit => periods.Select(period => (unit, period)))];
        int[] places = Array.ConvertAll(cells, cell => _places[cell][0]);
        double capacity = periods.Max(period => Free.Units.Sum(unit => TruthOf(unit, period).Quantity));
        double[] Split(double withheld) =>
            Array.ConvertAll(cells, cell => Owner.WithheldFrom(cell.Unit, Free.Units, withheld, unit => TruthOf(unit, cell.Period)));

        return new(_player.Choices[places[0]] with { High = capacity }, places) { Holders = Free.Units, Split = Split };
    }
}

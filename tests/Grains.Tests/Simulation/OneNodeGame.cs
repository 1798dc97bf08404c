using static System.FormattableString;
using Actions = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyDictionary<string, double>>;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>A seeded auction of a few firms, with a merit order and a search by brute force that share nothing with the product.</summary>
/// <param name="Levers">Of each firm: its own, or a unit's as <c>1.markup</c>.</param>
internal sealed record OneNodeGame(OneNodeGame.Unit[] Units, double[] Demand, double? Cap, bool PayAsBid, string[] Firms, string[] Levers)
{
    private const double LostLoad = 300;
    private const double Range = 120;

    public string Yaml => Invariant($$"""
        conventional: [{{string.Join(", ", Units.Select(unit => Invariant($"{{id: {unit.Id}, owner: {unit.Owner}, capacity: {unit.Capacity}, price: {unit.Cost}}}")))}}]
        demand: [{id: load, quantity: [{{string.Join(", ", Demand.Select(load => Invariant($"{load}")))}}]}]
        market: {design: auction, value_of_lost_load: {{LostLoad}}, payment: {{(PayAsBid ? "pay-as-bid" : "uniform")}}{{(Cap is null ? "" : Invariant($", price_cap: {Cap}"))}}}
        simulation: {scenarios: 2}
        game: {{{string.Join(", ", from firm in Firms from key in KeysOf(firm) let parts = key.Split('.') group $"{parts[^1]}: [0, {Range}]" by parts.Length > 1 ? parts[0] : firm into own select $"{own.Key}: {{{string.Join(", ", own)}}}")}}}
        """);

    public static OneNodeGame Draw(int seed, int firms, bool payAsBid, params string[] levers)
    {
        var random = new Random(seed);
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 3);
        string[] names = [.. "abc".Take(firms).Select(letter => $"{letter}")];
        Unit[] units =
        [
            .. from name in names from number in (int[])[1, 2] select new Unit($"{name}{number}", name, Between(20, 70), Between(5, 50)),
            .. Enumerable.Range(1, random.Next(3)).Select(number => new Unit($"f{number}", "fringe", Between(5, 40), Between(20, 110))),
        ];
        double supply = units.Sum(unit => unit.Capacity);
        return new(units, [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Between(0.35 * supply, 0.9 * supply))], random.Next(3) > 0 ? Between(60, 100) : null, payAsBid, names, levers);
    }

    public double Profit(string firm, Actions actions, IEnumerable<int> hours)
    {
        var offers = Offers(actions);
        return hours.Sum(hour => Settle(offers, Demand[hour], firm).Profit);
    }

    public double Bill(Actions actions, IEnumerable<int> hours) => hours.Sum(hour => Settle(Offers(actions), Demand[hour], "").Bill);

    /// <summary>The most that a firm can expect with one action against the others' part of a mixture.</summary>
    public double BestProfit(string firm, IEnumerable<(Actions Actions, double Probability)> mixture, int[] hours)
    {
        (Actions Actions, double Probability)[] rivals = [.. mixture
            .GroupBy(play => string.Join(' ', play.Actions.Where(player => player.Key != firm).SelectMany(player => player.Value.Values)))
            .Select(same => ((Actions)same.First().Actions.Where(player => player.Key != firm).ToDictionary(), same.Sum(play => play.Probability)))];
        var others = Array.ConvertAll(rivals, play => Offers(play.Actions).Where(offer => offer.Unit.Owner != firm).ToArray());
        IEnumerable<Dictionary<string, double>> actions = [[]];
        foreach (string key in KeysOf(firm))
        {
            double[] values = Candidates(firm, key, others, hours);
            actions = [.. from action in actions from value in values select new Dictionary<string, double>(action) { [key] = value }];
        }

        return actions.Max(action =>
        {
            var own = Offers(new Dictionary<string, IReadOnlyDictionary<string, double>> { [firm] = action }).Where(offer => offer.Unit.Owner == firm).ToArray();
            return rivals.Zip(others, (play, theirs) => play.Probability * hours.Sum(hour => Settle([.. own, .. theirs], Demand[hour], firm).Profit)).Sum();
        });
    }

    private IEnumerable<string> KeysOf(string firm) => Levers.Select(lever => lever.Contains('.') ? firm + lever : lever);

    /// <summary>A grid, and both sides of every place where an offer passes another or what is left of the firm just meets demand.</summary>
    private double[] Candidates(string firm, string key, Offer[][] others, int[] hours)
    {
        Unit[] own = [.. Units.Where(unit => unit.Owner == firm)];
        var places = key.EndsWith("markup", StringComparison.Ordinal)
            ? from price in others.SelectMany(offers => offers).Select(offer => offer.Price).Append(Cap ?? LostLoad).Distinct()
              from unit in own
              where !key.Contains('.') || key.StartsWith(unit.Id, StringComparison.Ordinal)
              select price - unit.Cost
            : from offers in others
              from hour in hours
              from price in offers.Select(offer => offer.Price).Append(0)
              from size in (double[])[own[0].Capacity, own[1].Capacity, own[0].Capacity + own[1].Capacity]
              select size + offers.Where(offer => offer.Price <= price).Sum(offer => offer.Quantity) - Demand[hour];
        int steps = Levers.Length == 1 ? 300 : 8;
        return [.. places.SelectMany(place => (double[])[place - 3e-5, place + 3e-5]).Concat(own.Select(unit => unit.Capacity))
            .Concat(Enumerable.Range(0, steps + 1).Select(step => Range * step / steps)).Where(value => value is >= 0 and <= Range).Distinct()];
    }

    private Offer[] Offers(Actions actions) => [.. Units.Where(unit => !(unit.Cost > Cap)).Select(unit =>
    {
        double Lever(string key) => actions.GetValueOrDefault(unit.Owner)?.GetValueOrDefault(key) ?? 0;
        double dearer = Units.Where(other => other.Owner == unit.Owner && other.Cost > unit.Cost).Sum(other => other.Capacity);
        double quantity = unit.Capacity - Math.Max(Lever("withhold") - dearer, 0) - Lever($"{unit.Id}.withhold");
        return new Offer(unit, Math.Min(unit.Cost + (Lever($"{unit.Id}.markup") + Lever("markup")), Cap ?? double.MaxValue), Math.Max(quantity, 0));
    })];

    private (double Profit, double Bill) Settle(Offer[] offers, double demand, string firm)
    {
        double price = Cap ?? LostLoad, share = 1;
        foreach (var offer in offers)
        {
            double below = 0, at = 0;
            foreach (var other in offers)
            {
                (below, at) = (below + (other.Price < offer.Price ? other.Quantity : 0), at + (other.Price == offer.Price ? other.Quantity : 0));
            }

            (price, share) = below < demand - 1e-5 && below + at >= demand - 1e-5 ? (offer.Price, (demand - below) / at) : (price, share);
        }

        double profit = 0, bill = 0;
        foreach (var offer in offers)
        {
            double sold = offer.Quantity * (offer.Price < price ? 1 : offer.Price == price ? share : 0), paid = PayAsBid ? offer.Price : price;
            (profit, bill) = (profit + (offer.Unit.Owner == firm ? sold * (paid - offer.Unit.Cost) : 0), bill + sold * paid);
        }

        return (profit, bill);
    }

    internal sealed record Unit(string Id, string Owner, double Capacity, double Cost);

    private readonly record struct Offer(Unit Unit, double Price, double Quantity);
}

namespace Windfall.Markets.Games.FreeOffers;

/// <summary>A player's units whose offers are free, and the prices that matter to them over the whole run.</summary>
/// <param name="Floor">The lowest offer: what dumping costs, or the cheapest true offer if that is less.</param>
/// <param name="Top">The highest: the cap, or else the dearest bid.</param>
/// <param name="DearestOffer">Of any producer, as far as the top.</param>
/// <param name="Costs">Of these units.</param>
internal sealed record FreeUnits(int[] Units, double Floor, double Top, double DearestOffer, ValueRange Costs)
{
    /// <summary>The markup that takes every offer to the top.</summary>
    public double HighestMarkup => Math.Max(Top - Costs.Low, 0);

    /// <summary>The markup that takes every offer past all others.</summary>
    public double PassingMarkup => Math.Clamp(DearestOffer - Costs.Low + 1, 0, HighestMarkup);

    public double LowestMarkup => Math.Min(Floor - Costs.High, 0);

    /// <returns>Null if the firm has none.</returns>
    public static FreeUnits? Of(PreparedCase prepared, int firm)
    {
        bool IsFree(int holder) => prepared.Source.Game.GetValueOrDefault(prepared.NameOf(holder)) is [{ IsFree: true }];

        int[] units = IsFree(firm) ? prepared.MovedBy(firm) : Array.FindAll(prepared.MembersOf(firm), IsFree);
        if (units.Length == 0)
        {
            return null;
        }

        var market = prepared.Source.Market;
        var costs = PricesOf(prepared, units);
        var sellers = Enumerable.Range(0, prepared.Participants.Count).ToLookup(place => !prepared.Participants[place].IsConsumer);
        var offers = PricesOf(prepared, sellers[true]);
        double top = market.PriceCap ?? PricesOf(prepared, sellers[false]).High;
        return new(units, Math.Min(-market.SurplusCost, offers.Low), top, Math.Min(offers.High, top), costs);
    }

    /// <summary>For each unit: what it withholds, its markup, and a further one for each of several steps.</summary>
    public IEnumerable<Choice> Choices(PreparedCase prepared, int firm)
    {
        foreach (int unit in Units)
        {
            string prefix = unit == firm ? "" : $"{prepared.NameOf(unit)}.";
            double capacity = BidsOf(prepared, unit).Max(bid => bid.Quantity);
            yield return new(new(unit, Lever.Withhold), prefix + Levers.KeyOf(Lever.Withhold), 0, capacity) { IsFree = true };
            yield return new(new(unit, Lever.Markup), prefix + Levers.KeyOf(Lever.Markup), LowestMarkup, HighestMarkup) { IsFree = true };
            int steps = prepared.TrueBid(unit, 0).StepCount;
            for (int step = 0; steps > 1 && step < steps; step++)
            {
                string key = prefix + StrategySettings.KeyOfStep(step + 1);
                yield return new(new(unit, Lever.Markup, Step: step), key, 0, HighestMarkup - LowestMarkup) { IsFree = true };
            }
        }
    }

    private static IEnumerable<Bid> BidsOf(PreparedCase prepared, int participant) =>
        Enumerable.Range(0, prepared.IsSteady ? 1 : prepared.Periods).Select(period => prepared.TrueBid(participant, period));

    private static ValueRange PricesOf(PreparedCase prepared, IEnumerable<int> participants)
    {
        var range = new ValueRange(double.PositiveInfinity, double.NegativeInfinity);
        foreach (var bid in participants.SelectMany(participant => BidsOf(prepared, participant)))
        {
            range = range.Including(bid.PriceOf(0)).Including(bid.PriceOf(bid.StepCount - 1));
        }

        return range;
    }
}

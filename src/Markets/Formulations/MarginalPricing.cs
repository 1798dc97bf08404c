namespace Windfall.Markets.Formulations;

/// <summary>Turns an optimum into clearings: equal offers share, and the lowest valid duals are the prices. Add it last.</summary>
internal sealed class MarginalPricing(MarketModel model, TieRule rule)
{
    private readonly TiedClearing[] _ties = model.AddToEachPeriod(period => new TiedClearing(period, rule));

    public PriceTraders Traders { get; } = model.Add(new PriceTraders(model));

    /// <returns>By period.</returns>
    public Clearing[] Read(LpSolution optimum)
    {
        var (priced, clearings) = (Traders.Solve(), new Clearing[_ties.Length]);
        var together = TiesOf(optimum, model.Welfare) is { } linked ? Read(linked, priced) : null;
        for (int period = 0; period < clearings.Length; period++)
        {
            clearings[period] = WithReserve(period, together?[period] ?? Read(period, optimum, priced), optimum, priced);
        }

        return clearings;
    }

    /// <summary>Null if nothing links the periods. Ask before any bound is changed for the sake of prices.</summary>
    public LinkedTies? TiesOf(LpSolution optimum, Linear? objective = null) => model.Links is { } links ? new(model, links, optimum, rule, objective) : null;

    /// <summary>A linked horizon's schedules, with the energy prices of another solution.</summary>
    public Clearing[] Read(LinkedTies linked, LpSolution priced) => linked.Read((period, solution, movable) => _ties[period].Read(solution, priced, movable: movable));

    public Clearing[] ShareByBus(LinkedTies linked) => linked.Read((period, solution, movable) => _ties[period].ShareByBus(solution, movable).At([]));

    public Schedule Share(int period, LpSolution optimum) => _ties[period].ShareByBus(optimum);

    /// <summary>One period's schedule, with the energy prices of another solution.</summary>
    /// <param name="shared">What <see cref="Share"/> gave, if it has been asked.</param>
    public Clearing Read(int period, LpSolution optimum, LpSolution priced, Schedule? shared = null) => _ties[period].Read(optimum, priced, shared);

    private Clearing WithReserve(int period, Clearing clearing, LpSolution optimum, LpSolution priced) => model.Periods[period].Reserve is { } reserve
        ? reserve.Shortfall(optimum).ReportIn(clearing with { ReserveUpPrice = reserve.Up.Price(priced), ReserveDownPrice = reserve.Down.Price(priced) }, model.Horizon.Settings)
        : clearing;
}

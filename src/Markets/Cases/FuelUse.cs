namespace Windfall.Markets.Cases;

/// <summary>What a case's units burn: what it adds to their costs, and what it emits. Periods index the series.</summary>
internal sealed class FuelUse
{
    private readonly IReadOnlyList<Participant> _participants;
    private readonly Hourly _carbonPrice;

    /// <summary>By participant; empty if the case has no fuels.</summary>
    private readonly Fuel?[] _fuels = [];

    /// <summary>By participant: the last true bid that was asked about, and its curve of emissions.</summary>
    private readonly Tuple<Bid, Bid>?[] _known;

    public FuelUse(MarketCase source, IReadOnlyList<Participant> participants)
    {
        _participants = participants;
        _carbonPrice = source.Market.CarbonPrice;
        if (source.Fuels.Count > 0)
        {
            var byId = source.Fuels.ToDictionary(fuel => fuel.Id);
            _fuels = [.. participants.Select(participant => participant is ConventionalUnit { Fuel: { } id } ? byId[id] : null)];
        }

        _known = new Tuple<Bid, Bid>?[_fuels.Length];
    }

    /// <summary>Whether a participant's fuel costs the same in every period.</summary>
    public bool IsSteady(int participant) => FuelOf(participant) is not { } fuel || (fuel.Price.IsConstant && _carbonPrice.IsConstant);

    /// <summary>A price of the study, with the fuel and carbon of each MWh.</summary>
    /// <param name="step">Null for a producer without steps.</param>
    public double WholeCost(double price, int participant, OfferStep? step, int period) =>
        FuelOf(participant) is { } fuel ? price + HeatRate(participant, step) * fuel.CostAt(period, _carbonPrice) : price;

    /// <summary>A true bid with tonnes per MWh in place of its prices. Null if the participant emits nothing.</summary>
    public Bid? EmissionCurve(int participant, Bid truth)
    {
        if (FuelOf(participant) is not { Emissions: not 0 } fuel)
        {
            return null;
        }

        if (_known[participant] is { } known && ReferenceEquals(known.Item1, truth))
        {
            return known.Item2;
        }

        var steps = ((ConventionalUnit)_participants[participant]).Steps;
        double Tonnes(OfferStep? step) => HeatRate(participant, step) * fuel.Emissions;
        var curve = truth.Steps is null
            ? truth with { Price = Tonnes(null) }
            : truth with { Steps = [.. truth.Steps.Zip(steps, (offered, step) => offered with { Price = Tonnes(step) })] };
        _known[participant] = new(truth, curve);
        return curve;
    }

    private Fuel? FuelOf(int participant) => _fuels.Length == 0 ? null : _fuels[participant];

    private double HeatRate(int participant, OfferStep? step) => ((ConventionalUnit)_participants[participant]).HeatRateOf(step) ?? 0;
}

namespace Windfall.Markets.Studies;

/// <summary>The <c>redispatch</c> section: how the TSO makes the lines hold after a market of zones.</summary>
public sealed record RedispatchSettings
{
    [Key("With cost-based, moves are offered and paid along true costs. With market, offers add the lever redispatch_markup.")]
    public RedispatchRule Rule { get; init; }

    [Key("Under market: each move is paid its bus's redispatch price, or with pay-as-bid its own offer.")]
    public PaymentRule Payment { get; init; }

    [Key("Added for each MWh moved, either way, to keep moves few. Nobody is paid it.", Values.NotNegative)]
    public double Penalty { get; init; }
}

public enum RedispatchRule
{
    CostBased,
    Market,
}

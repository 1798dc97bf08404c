namespace Windfall.Markets.Studies;

/// <summary>A buyer of energy.</summary>
public sealed record Demand : Participant
{
    [Key("The MW that it bids for. Default with a slope: price / slope.", Values.NotNegative)]
    public Hourly? Quantity { get; init; }

    [Key("The most that it pays per MWh. Without one it is inelastic and bids value_of_lost_load.")]
    public Hourly? Price { get; init; }

    [Key("How much its price falls per MW.", Values.NotNegative)]
    public Hourly? Slope { get; init; }

    [Key("The standard deviation of its error, in MW.", Values.NotNegative)]
    public Hourly ErrorSd { get; init; } = Hourly.Zero;

    [Key("Mean consumption less quantity, in MW.")]
    public Hourly Bias { get; init; } = Hourly.Zero;

    [Key("What it really consumed, for history and replay.", MayHaveGaps = true)]
    public Hourly? Actual { get; init; }

    internal override ParticipantKind Kind => ParticipantKind.Demand;

    internal override bool IsConsumer => true;

    private protected override void Check(KeyPath path, Findings found)
    {
        found.Require(Quantity is not null || Slope is not null, path["quantity"], "is missing: a demand needs a quantity, or a price and a slope");
        found.Require(Slope is null || Price is not null, path["price"], "is missing: a demand with a slope needs the price of its first MW");
        if (this is { Quantity: null, Price: { } price, Slope: { } slope } && found.Hourly(path["price"], price, Allowed.NotNegative))
        {
            found.EachHour(path["slope"], [price, slope], hour => slope[hour] == 0 ? $"must be above 0, or the demand needs a quantity"
                : price[hour] / slope[hour] > Limits.Magnitude ? $"is so small that price / slope is above {Limits.Magnitude:N0} MW: give a quantity" : (FormattableString?)null);
        }
    }
}

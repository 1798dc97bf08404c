namespace Windfall.Markets.Studies;

public enum ContractKind
{
    /// <summary>The seller receives the contract's price less the day-ahead price: a forward sale, or a two-way contract for difference.</summary>
    Difference,

    /// <summary>The same where it is positive: a sliding premium.</summary>
    Floor,

    /// <summary>The seller receives the contract's price on top: a fixed premium.</summary>
    Premium,
}

/// <summary>A contract moves money and nothing else.</summary>
public sealed record Contract
{
    [Key("The participant or owner that receives the payment.")]
    public required string Seller { get; init; }

    [Key("The participant or owner that pays. Default: the operators, and so in the end the consumers.")]
    public string? Buyer { get; init; }

    [Key("What is paid for each MWh.")]
    public ContractKind Kind { get; init; }

    [Key("The strike price, or the premium, per MWh.")]
    public required Hourly Price { get; init; }

    /// <summary>Null for what the seller really delivered.</summary>
    [Key("MW, or the word output for what the seller really delivered.", Values.NotNegative)]
    public Hourly? Quantity { get; init; }
}

namespace Windfall.Markets.Studies;

/// <summary>A seller of energy and reserve.</summary>
public abstract record Producer : Participant
{
    private protected Producer()
    {
    }

    [Key("The most that it can produce, in MW. Required, except for a unit with steps.", Values.NotNegative)]
    public Hourly? Capacity { get; init; }

    [Key("Its cost per MWh.")]
    public Hourly Price { get; init; } = Hourly.Zero;

    [Key("The most up reserve that it offers, in MW.", Values.NotNegative)]
    public Hourly ReserveUp { get; init; } = Hourly.Zero;

    [Key("The most down reserve that it offers, in MW.", Values.NotNegative)]
    public Hourly ReserveDown { get; init; } = Hourly.Zero;

    [Key("Its price per MW of up reserve held.")]
    public Hourly ReserveUpPrice { get; init; } = Hourly.Zero;

    [Key("Its price per MW of down reserve held.")]
    public Hourly ReserveDownPrice { get; init; } = Hourly.Zero;

    [Key("What it asks per MWh activated up. Default: its price, or its dearest step.")]
    public Hourly? ActivationUpPrice { get; init; }

    [Key("What it pays back per MWh activated down. Default: its price, or its cheapest step.")]
    public Hourly? ActivationDownPrice { get; init; }

    [Key("The least that it produces, in MW.", Values.NotNegative)]
    public Hourly MustRun { get; init; } = Hourly.Zero;
}

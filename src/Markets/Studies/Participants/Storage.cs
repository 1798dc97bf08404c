namespace Windfall.Markets.Studies;

/// <summary>A battery, a pumped store or a reservoir. The market chooses when it charges and discharges.</summary>
public sealed record Storage : Participant
{
    [Key("The most that it discharges, in MW.", Values.NotNegative)]
    public required Hourly Power { get; init; }

    [Key("The most that it charges, in MW. Default: power.", Values.NotNegative)]
    public Hourly? ChargePower { get; init; }

    [Key("The most that it holds, in MWh.", Values.NotNegative)]
    public required double Energy { get; init; }

    [Key("MWh stored for each one bought.", Values.ShareAboveZero)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("MWh sold for each one drawn.", Values.ShareAboveZero)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("MWh held at the start of the study. Default: half of energy.", Values.NotNegative)]
    public double? InitialLevel { get; init; }

    [Key("The least MWh held at the end of the periods being cleared. Default: initial_level.", Values.NotNegative)]
    public double? FinalLevel { get; init; }

    [Key("Its cost for each MWh sold.")]
    public Hourly Price { get; init; } = Hourly.Zero;

    [Key("MW that flow into it, as into a reservoir. They may be spilled.", Values.NotNegative)]
    public Hourly Inflow { get; init; } = Hourly.Zero;

    [Key("The most up reserve that it offers, in MW.", Values.NotNegative)]
    public Hourly ReserveUp { get; init; } = Hourly.Zero;

    [Key("The most down reserve that it offers, in MW.", Values.NotNegative)]
    public Hourly ReserveDown { get; init; } = Hourly.Zero;

    [Key("Its price per MW of up reserve held.")]
    public Hourly ReserveUpPrice { get; init; } = Hourly.Zero;

    [Key("Its price per MW of down reserve held.")]
    public Hourly ReserveDownPrice { get; init; } = Hourly.Zero;

    [Key("What it costs to make good a MWh activated up. Required with reserve_up.")]
    public Hourly? ActivationUpPrice { get; init; }

    [Key("What a MWh activated down is worth to it. Required with reserve_down.")]
    public Hourly? ActivationDownPrice { get; init; }

    internal override ParticipantKind Kind => ParticipantKind.Storage;

    internal override string LinkingKey => "";

    private protected override void Check(KeyPath path, Findings found)
    {
        const string MadeGood = "is missing: activated energy is made good outside the model, so a store that offers reserve must say at what price";
        found.Require(!(InitialLevel > Energy), path["initial_level"], FormattableString.Invariant($"is {InitialLevel}, above the energy of {Energy}"));
        found.Require(!(FinalLevel > Energy), path["final_level"], FormattableString.Invariant($"is {FinalLevel}, above the energy of {Energy}"));
        found.Require(ActivationUpPrice is not null || !ReserveUp.IsEverPositive(), path["activation_up_price"], MadeGood);
        found.Require(ActivationDownPrice is not null || !ReserveDown.IsEverPositive(), path["activation_down_price"], MadeGood);
    }
}

namespace Windfall.Markets.Studies;

/// <summary>Any producer whose output is uncertain, solar too.</summary>
public sealed record WindFarm : Producer
{
    [Key("Its day-ahead forecast in MW.", Values.NotNegative)]
    public required Hourly Forecast { get; init; }

    [Key("How far it may fall short, in MW. Default: range_up, else 2 × error_sd.", Values.NotNegative)]
    public Hourly? RangeDown { get; init; }

    [Key("How far it may exceed the forecast, in MW. Default: range_down, else 2 × error_sd.", Values.NotNegative)]
    public Hourly? RangeUp { get; init; }

    [Key("The standard deviation of its error, in MW. Default: a quarter of both ranges together.", Values.NotNegative)]
    public Hourly? ErrorSd { get; init; }

    [Key("Mean output less forecast, in MW.")]
    public Hourly Bias { get; init; } = Hourly.Zero;

    [Key("What it really produced, for history and replay.", MayHaveGaps = true)]
    public Hourly? Actual { get; init; }

    internal override ParticipantKind Kind => ParticipantKind.Wind;

    private protected override void Check(KeyPath path, Findings found)
    {
        if (found.Require(Capacity is not null, path["capacity"], "is missing"))
        {
            found.WithinCapacity(path["must_run"], MustRun, [Capacity!]);
            found.WithinCapacity(path["forecast"], Forecast, [Capacity!]);
        }
    }
}

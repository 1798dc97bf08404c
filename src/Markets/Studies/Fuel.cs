namespace Windfall.Markets.Studies;

/// <summary>What conventional units burn, counted in any one unit.</summary>
public sealed record Fuel
{
    [Key("Its name, as units have it.")]
    public required string Id { get; init; }

    [Key("The price of each unit of it.")]
    public required Hourly Price { get; init; }

    [Key("The tonnes that each unit of it emits.")]
    public double Emissions { get; init; }

    /// <summary>The cost of burning one unit in a period of the series.</summary>
    internal double CostAt(int period, Hourly carbonPrice) => Price[period] + Emissions * carbonPrice[period];
}

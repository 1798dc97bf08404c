namespace Windfall.Inputs.Series;

/// <summary>How a series was read, for a user to hold against its file.</summary>
internal sealed record SeriesReading
{
    /// <summary>Its path in the study, such as <c>demand.town.quantity</c>.</summary>
    public string Key { get; init; } = "";

    public required string File { get; init; }

    public required string Column { get; init; }

    /// <summary>The columns that gave its times; none if it was read row by row.</summary>
    public IReadOnlyList<string> Time { get; init; } = [];

    public string? Zone { get; init; }

    public Stamps? Stamps { get; init; }

    /// <summary>The lengths of its periods, in the order that they first occur.</summary>
    public required IReadOnlyList<double> Minutes { get; init; }

    /// <summary>The unit that the file states, unless <c>scale</c> overrules it.</summary>
    public string? Unit { get; init; }

    /// <summary>The factor on every value, from <c>scale</c> or from the unit.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether each value was also divided by the length of its period.</summary>
    public bool IsEnergy { get; init; }
}

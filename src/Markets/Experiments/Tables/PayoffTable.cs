using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

internal enum TableDetail
{
    /// <summary>One number for each row and figure.</summary>
    Means,

    /// <summary>With their errors, and their differences from the first row.</summary>
    Paired,

    /// <summary>The value in each scenario.</summary>
    EachScenario,
}

/// <summary>What a game asks of the market: a few figures for each of many rows of actions, all in the same scenarios.</summary>
/// <param name="Parts">They have as many rows and figures as each other, and are added up within each scenario.</param>
internal sealed record PayoffTable(TablePart[] Parts, Interval Scenarios, TableDetail Detail)
{
    [JsonIgnore]
    public int Rows => Parts[0].RowCount;

    [JsonIgnore]
    public int Figures => Parts[0].Figures.Length;
}

/// <summary>Some rows, periods and scenarios of one of an experiment's tables.</summary>
/// <param name="EndsRange">Whether it is the last piece with these scenarios.</param>
internal sealed record TablePiece(int Table, int FirstRow, PayoffTable Content, bool EndsRange);

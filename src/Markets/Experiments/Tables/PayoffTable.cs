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
    public bool IsScan => Parts[0].Scan is not null;

    /// <summary>Of each row. Those of a scan are its steps.</summary>
    [JsonIgnore]
    public int Figures => IsScan ? LeverScan.Steps + 1 : Parts[0].Figures.Length;

    /// <summary>The numbers that a worker keeps for each scenario. A scan adds its scenarios up at once.</summary>
    [JsonIgnore]
    public int CellsPerScenario => Rows * Parts[0].Figures.Length;
}

/// <summary>Some rows, periods and scenarios of one of an experiment's tables.</summary>
/// <param name="EndsRange">Whether it is the last piece with these scenarios.</param>
internal sealed record TablePiece(int Table, int FirstRow, PayoffTable Content, bool EndsRange);

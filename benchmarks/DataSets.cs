namespace Windfall.Benchmarks;

/// <summary>The folders of the public data sets that the user has. A study on a missing one is not measured.</summary>
internal sealed record DataSets(string? RtsGmlc, string? PglibUc, string? SciGrid);

using Parquet;
using Parquet.Schema;

namespace Windfall.Client.Output;

/// <summary>Streams every scenario, or every hour of every scenario, into one Parquet file.</summary>
internal static class DetailWriter
{
    /// <summary>Bounds the memory of a row group. Small pieces are gathered, since each group adds to the footer that is kept until the end.</summary>
    private const int CellsPerGroup = 2_000_000;

    /// <summary>Every file that <see cref="WriteAsync"/> may replace.</summary>
    public static IReadOnlyList<string> Names { get; } = [NameOf(DetailLevel.Scenarios), NameOf(DetailLevel.Hours)];

    public static string NameOf(DetailLevel level) => level == DetailLevel.Hours ? "hours.parquet" : "scenarios.parquet";

    public static async Task WriteAsync(string folder, DetailLevel level, PreparedStudy study, IAsyncEnumerable<DetailRows> pieces, CancellationToken cancellation)
    {
        DetailColumn[] columns = [.. DetailColumns.Of(study, level)];
        using AtomicFile file = new(Path.Combine(folder, NameOf(level)));
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(column => column.Field)), file.Stream, cancellationToken: cancellation))
        {
            await foreach (List<DetailRows> group in GroupsAsync(pieces, CellsPerGroup / columns.Length).WithCancellation(cancellation))
            {
                using ParquetRowGroupWriter rows = writer.CreateRowGroup();
                foreach (DetailColumn column in columns)
                {
                    await column.WriteAsync(rows, group);
                }

                // Left to itself, the collector lets hundreds of megabytes of these large arrays pile up.
                GC.Collect();
            }
        }

        file.Commit();
    }

    /// <summary>Neighbouring pieces of one point.</summary>
    private static async IAsyncEnumerable<List<DetailRows>> GroupsAsync(IAsyncEnumerable<DetailRows> pieces, int mostRows)
    {
        List<DetailRows> group = [];
        int rows = 0;
        await foreach (DetailRows piece in pieces)
        {
            if (group.Count > 0 && (piece.Point != group[0].Point || rows + piece.Scenario.Length > mostRows))
            {
                yield return group;
                (group, rows) = ([], 0);
            }

            group.Add(piece);
            rows += piece.Scenario.Length;
        }

        if (group.Count > 0)
        {
            yield return group;
        }
    }
}

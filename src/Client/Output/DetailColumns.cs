using System.Text.Json;
using Parquet;
using Parquet.Schema;
using Windfall.Client.Presentation;

namespace Windfall.Client.Output;

/// <param name="WriteAsync">Writes its values for some pieces, which are all of one point.</param>
internal sealed record DetailColumn(DataField Field, Func<ParquetRowGroupWriter, List<DetailRows>, Task> WriteAsync);

/// <summary>The columns of a detail file: what each row is about, then the system's figures, then each participant's and each firm's.</summary>
internal static class DetailColumns
{
    public static IEnumerable<DetailColumn> Of(PreparedStudy study, DetailLevel level)
    {
        IEnumerable<string> paths = study.Study.Points.SelectMany(point => point.Set.Keys).Distinct();
        Dictionary<string, int>[] places = [.. study.Cases.Select(each => each.Metrics.Names.Index().ToDictionary(name => name.Item, name => name.Index))];
        return
        [
            Required("point", piece => Repeat(piece, piece.Point)),
            .. paths.Select(path => Swept(path, [.. study.Study.Points.Select(point => point.Set.GetValueOrDefault(path))])),
            Required("scenario", piece => piece.Scenario),
            .. level == DetailLevel.Hours ? Clock(study) : [],
            .. places.SelectMany(point => point.Keys).Distinct().Select(name => Metric(name, places)),
        ];
    }

    private static IEnumerable<DetailColumn> Clock(PreparedStudy study)
    {
        yield return Required("hour", piece => Array.ConvertAll(piece.Period!, period => period / study.Cases[piece.Point].PeriodLength.PerHour));
        if (study.Cases.Any(point => point.Period is not null))
        {
            yield return Required("period", piece => piece.Period!);
        }
    }

    private static DetailColumn Swept(string path, JsonElement[] values)
    {
        if (values.All(value => value.ValueKind == JsonValueKind.Number))
        {
            return Required(path, piece => Repeat(piece, values[piece.Point].GetDouble()));
        }

        DataField<string> field = new(path);
        return new(field, (rows, pieces) => rows.WriteAsync(field, Gather(pieces, piece => Repeat(piece, SweepValues.TextOf(values[piece.Point])))));
    }

    /// <summary>A sweep may swap participants, whose figures are null at the points that lack them.</summary>
    private static DetailColumn Metric(string name, Dictionary<string, int>[] places)
    {
        if (places.All(point => point.ContainsKey(name)))
        {
            return Required(name, piece => piece.Columns[places[piece.Point][name]]);
        }

        DataField<double?> field = new(name);
        return new(field, (rows, pieces) => rows.WriteAsync<double>(field, Gather(pieces, piece =>
            places[piece.Point].TryGetValue(name, out int place) ? Array.ConvertAll(piece.Columns[place], value => (double?)value) : Repeat<double?>(piece, null))));
    }

    private static DetailColumn Required<T>(string name, Func<DetailRows, T[]> valuesOf)
        where T : struct
    {
        DataField<T> field = new(name);
        return new(field, (rows, pieces) => rows.WriteAsync<T>(field, Gather(pieces, valuesOf)));
    }

    private static T[] Gather<T>(List<DetailRows> pieces, Func<DetailRows, T[]> valuesOf) => pieces is [DetailRows only] ? valuesOf(only) : [.. pieces.SelectMany(valuesOf)];

    private static T[] Repeat<T>(DetailRows piece, T value) => [.. Enumerable.Repeat(value, piece.Scenario.Length)];
}

using System.Globalization;
using nietras.SeparatedValues;

namespace Windfall.Inputs.Importers;

/// <summary>One cell of an imported table, under the name of its column.</summary>
internal readonly record struct Cell(string Column, string Text)
{
    /// <summary>Text that a spreadsheet would run gets an apostrophe, which the table reader takes off again.</summary>
    public static implicit operator Cell((string Column, string Text) cell) => new(cell.Column, Inert(cell.Text));

    public static implicit operator Cell((string Column, double? Number) cell) => new(cell.Column, cell.Number is { } number ? Format(number) : "");

    /// <summary>Fourteen digits drop the noise of arithmetic and keep all that the source had.</summary>
    public static string Format(double number) => (number + 0.0).ToString("G14", CultureInfo.InvariantCulture);

    public static string Inert(string text) => text is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;

    /// <summary>An offer as a capacity and a price if it has one step, else as numbered steps.</summary>
    public static IEnumerable<Cell> Offer(IReadOnlyList<PriceStep> steps) => steps is [var only]
        ? [("capacity", only.Quantity), ("price", only.Price)]
        : steps.SelectMany((step, index) => new Cell[] { ($"step{index + 1}_quantity", step.Quantity), ($"step{index + 1}_price", step.Price) });

    /// <summary>Start costs as one number if there is one, else as a list.</summary>
    public static Cell Starts(IReadOnlyList<StartCost> starts) => new(
        "start_cost", starts is [var only] ? Format(only.Cost) : $"[{string.Join(", ", starts.Select(start => $"{{after: {Format(start.After)}, cost: {Format(start.Cost)}}}"))}]");
}

/// <summary>A CSV file that an importer writes. Columns come in the order in which they are first named.</summary>
internal sealed class ImportedTable(params string[] firstColumns)
{
    private readonly List<Cell[]> _rows = [];

    public int Count => _rows.Count;

    public void Add(params Cell[] cells) => _rows.Add(cells);

    public string ToCsv()
    {
        string[] columns = [.. firstColumns.Concat(_rows.SelectMany(row => row).Select(cell => cell.Column)).Distinct()];
        var positions = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).ToText();
        Write(writer, [.. columns.Select(Cell.Inert)]);
        foreach (var cells in _rows)
        {
            string[] texts = [.. columns.Select(_ => "")];
            Array.ForEach(cells, cell => texts[positions[cell.Column]] = cell.Text);
            Write(writer, texts);
        }

        return writer.ToString();
    }

    private static void Write(SepWriter writer, string[] texts)
    {
        using var row = writer.NewRow();
        for (int column = 0; column < texts.Length; column++)
        {
            row[column].Set(texts[column]);
        }
    }
}

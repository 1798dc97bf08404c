using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>A CSV or xlsx file, and the keys that settle how to read it.</summary>
internal sealed record SheetFile
{
    public string Path { get; init; } = "";

    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }
}

/// <summary>The trimmed cells of a CSV file or a worksheet. They share one buffer, as a year of series has millions.</summary>
/// <param name="name">A worksheet's name; null for CSV.</param>
/// <param name="delimiter">What separates a CSV file's cells; null for a worksheet.</param>
internal sealed class Sheet(Source source, string? name, char? delimiter)
{
    private readonly ArrayBufferWriter<char> _text = new();
    private readonly List<int> _cellStarts = [0];
    private readonly List<bool> _isNumber = [];
    private readonly List<int> _rowStarts = [0];
    private readonly List<int> _lines = [];

    public Source Source => source;

    public string? Name => name;

    public char? Delimiter => delimiter;

    /// <summary>The lines of a text file that begin with "# ", which are no rows.</summary>
    public IReadOnlyList<(int Line, string Text)> Comments { get; init; } = [];

    /// <summary>Whether runs of tabs were taken for one, so that no cell is empty.</summary>
    public bool IsAligned { get; init; }

    /// <summary>Empty rows are not kept.</summary>
    public int Rows => _lines.Count;

    /// <summary>A cell beyond the end of its row is empty.</summary>
    public ReadOnlySpan<char> this[int row, int column] => column < Width(row) ? Cell(_rowStarts[row] + column) : [];

    /// <summary>Up to the last cell that is not empty.</summary>
    public int Width(int row) => _rowStarts[row + 1] - _rowStarts[row];

    public int Filled(int row)
    {
        int filled = 0;
        for (int cell = _rowStarts[row]; cell < _rowStarts[row + 1]; cell++)
        {
            filled += _cellStarts[cell] < _cellStarts[cell + 1] ? 1 : 0;
        }

        return filled;
    }

    public Origin OriginOf(int row) => source.At(_lines[row]);

    /// <summary>Whether a workbook stores the cell as a number, so that no decimal mark is in question.</summary>
    public bool IsNumber(int row, int column) => column < Width(row) && _isNumber[_rowStarts[row] + column];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCell(ReadOnlySpan<char> text, bool isNumber = false)
    {
        _text.Write(text.Trim().Trim("\uFEFF\u200B\u200E\u200F"));
        _cellStarts.Add(_text.WrittenCount);
        _isNumber.Add(isNumber);
        if (_isNumber.Count > InputLimits.Cells || _text.WrittenCount > InputLimits.DataBytes)
        {
            throw source.At(0).Refuse($"too large: the limit is {InputLimits.Cells:N0} cells, holding {InputLimits.DataBytes / InputLimits.Megabyte} MB");
        }
    }

    public void EndRow(int line)
    {
        while (_isNumber.Count > _rowStarts[^1] && Cell(_isNumber.Count - 1).IsEmpty)
        {
            _cellStarts.RemoveAt(_isNumber.Count);
            _isNumber.RemoveAt(_isNumber.Count - 1);
        }

        if (_isNumber.Count - _rowStarts[^1] > InputLimits.Columns)
        {
            throw source.At(line).Refuse($"this row has too many cells: the limit is {InputLimits.Columns:N0} columns");
        }

        if (_isNumber.Count > _rowStarts[^1])
        {
            _rowStarts.Add(_isNumber.Count);
            _lines.Add(line);
        }
    }

    private ReadOnlySpan<char> Cell(int index) => _text.WrittenSpan[_cellStarts[index].._cellStarts[index + 1]];
}

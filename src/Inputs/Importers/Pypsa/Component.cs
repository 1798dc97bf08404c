using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>One row of a component's table, with its series. PyPSA leaves out whatever is at its default.</summary>
/// <param name="kind">The name of its file, such as generators.</param>
internal sealed class Component(PypsaFolder folder, string kind, PypsaTable table, int row)
{
    public string Name { get; } = table.Text(row, 0);

    public Origin Origin => table.OriginOf(row);

    public IReadOnlyList<string> Attributes => table.Names;

    public string Text(string attribute) => table.Text(row, table.Column(attribute));

    public double Number(string attribute, double unless) =>
        table.Number(row, table.Column(attribute)) is var value && !double.IsNaN(value) ? value : unless;

    public bool Flag(string attribute, bool unless = false) => Text(attribute).ToUpperInvariant() switch
    {
        "" => unless,
        "TRUE" or "1" or "1.0" or "WAHR" or "VRAI" => true,
        "FALSE" or "0" or "0.0" or "FALSCH" or "FAUX" => false,
        _ => throw Origin.Refuse($"{attribute} must be True or False, but is {Suggestion.Quote(Text(attribute))}"),
    };

    /// <summary>Its series, else its cell, else the default. Only an attribute whose default is NaN may have gaps.</summary>
    public BySnapshot Series(string attribute, double unless) =>
        folder.Series(kind, attribute, Name, mayHaveGaps: double.IsNaN(unless)) ?? new(Number(attribute, unless));

    /// <summary>PyPSA heeds a set point only if some component of the kind has it as a series.</summary>
    public BySnapshot SetPoint(string attribute) => folder.HasSeries(kind, attribute) ? Series(attribute, double.NaN) : new(double.NaN);
}

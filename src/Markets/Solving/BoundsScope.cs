namespace Windfall.Markets.Solving;

/// <summary>Saves the bounds of a program's variables and rows, and puts them back when it is disposed.</summary>
internal readonly ref struct BoundsScope(LinearProgram program)
{
    private readonly int _variables = program.VariableBounds.Save();
    private readonly int _rows = program.RowBounds.Save();

    public void Dispose()
    {
        program.VariableBounds.Restore(_variables);
        program.RowBounds.Restore(_rows);
    }
}

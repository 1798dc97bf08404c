using System.CommandLine;

namespace Windfall.Client.Terminal;

internal enum PrintStyle
{
    OneScreen,
    AllTables,
    Json,
}

/// <summary>The options of every command that prints a result.</summary>
internal sealed class PrintFlags
{
    private readonly Option<bool> _tables = new("--tables") { Description = "Print every finding and table in full, not just one screen." };

    public PrintFlags(Command command) => command.Add(_tables);

    public PrintStyle Read(ParseResult parsed, bool json) => json ? PrintStyle.Json : parsed.GetValue(_tables) ? PrintStyle.AllTables : PrintStyle.OneScreen;
}

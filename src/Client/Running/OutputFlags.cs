using System.CommandLine;

namespace Windfall.Client.Running;

/// <summary>The options that say where a result goes, and how much of it.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "The folder for the result. By default results/<name>, or results/<name>-2 and so on if that is taken." };
    private readonly Option<bool> _force = new("--force") { Description = "Replace an earlier result in the folder. Other files there are left alone." };
    private readonly Option<string> _detail = new("--detail") { Description = "Also write every scenario, or every hour of every scenario, as Parquet." };

    public OutputFlags(Command command, bool detail)
    {
        command.Add(_out);
        command.Add(_force);
        if (detail)
        {
            command.Add(_detail.AcceptOnlyFromAmong("scenarios", "hours"));
        }
    }

    public OutputWish Read(ParseResult parsed) =>
        new(parsed.GetValue(_out), parsed.GetValue(_force), parsed.GetValue(_detail) is { } level ? Enum.Parse<DetailLevel>(level, ignoreCase: true) : null);
}

/// <param name="Folder">Null for the default.</param>
internal sealed record OutputWish(string? Folder, bool Force, DetailLevel? Detail)
{
    public bool Resume { get; init; }
}

using System.CommandLine;
using Windfall.Inputs;

namespace Windfall.Client.Commands;

/// <summary>The argument and options of every command that reads a study.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string> _path = new("STUDY") { Description = "The study file (YAML)." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document in place of the tables." };
    private readonly Option<string[]> _overrides = new("--set")
    {
        Description = "Change a key of the study, such as market.rho=0.01 or wind.s1.bias=-5. The value is YAML, and null removes the key. May be repeated.",
        HelpName = "PATH=VALUE",
    };

    /// <summary>Adds them to a command.</summary>
    public StudyOptions(Command command)
    {
        command.Add(_path);
        command.Add(_overrides);
        command.Add(_json);
    }

    /// <summary>The study's path as it was typed.</summary>
    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_path);

    public IReadOnlyList<string> Overrides(ParseResult parsed) => parsed.GetValue(_overrides) ?? [];

    public bool Json(ParseResult parsed) => parsed.GetValue(_json);

    public Study Load(ParseResult parsed) => StudyFile.Load(Path(parsed), Overrides(parsed));
}

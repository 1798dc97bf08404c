using System.CommandLine;
using Windfall.Client.Output;
using Windfall.Client.Presentation;
using Windfall.Client.Terminal;

namespace Windfall.Client.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("DIR") { Description = "A folder that run, incentives or equilibrium wrote." };
        Command command = new("report", "Draw the report of a saved result again.") { folder };
        command.SetAction(parsed =>
        {
            foreach (string caution in ResultFiles.Redraw(parsed.GetRequiredValue(folder)).Cautions)
            {
                Messages.Warning(caution);
            }

            Console.WriteLine(PlainText.Of($"Wrote {Path.Combine(parsed.GetRequiredValue(folder), ResultFiles.Report)}"));
        });
        return command;
    }
}

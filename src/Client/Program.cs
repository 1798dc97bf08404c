using System.Text;
using Windfall.Client.Commands;
using Windfall.Client.Terminal;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (Console.IsOutputRedirected || args.Contains("--json"))
{
    StandardOutput.Reserve();
}

return await CommandRunner.RunAsync(args);

using Windfall.Client.Commands;

return await CommandRunner.RunAsync(args);

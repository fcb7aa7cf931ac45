using Bfdn.Cli;
using Bfdn.Cli.Commands;

return await Tool.RunAsync(args, Terminal.OfProcess());

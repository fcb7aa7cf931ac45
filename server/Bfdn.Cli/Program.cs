using Bfdn.Cli;
using Bfdn.Cli.Commands;

var terminal = Terminal.OfProcess();
MemoryShortage.ExitWhenUnhandled(terminal.Error);
return await Tool.RunAsync(args, terminal);

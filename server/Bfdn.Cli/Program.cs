using Bfdn.Cli;

return await Tool.RunAsync(args, Terminal.OfProcess());

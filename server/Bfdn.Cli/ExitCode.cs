namespace Bfdn.Cli;

internal static class ExitCode
{
    public const int Complete = 0;
    public const int Incomplete = 1;
    public const int BadInput = 2;
    public const int OutOfMemory = 3;
}

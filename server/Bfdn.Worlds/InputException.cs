namespace Bfdn;

/// <summary>Something the user gave cannot be used. The message names the cause and the place, and is shown as it is.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>For a file that could not be written.</summary>
    public static InputException CannotWrite(string path, Exception problem) => new(
        $"cannot write {path}: " + problem switch
        {
            DirectoryNotFoundException => "its folder does not exist.",
            UnauthorizedAccessException => "permission denied.",

            // The system's words may end with the name of a draft, which the user never gave.
            _ => problem.Message.Split(" : '")[0],
        },
        problem);
}

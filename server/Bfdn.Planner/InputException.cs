namespace Bfdn.Planner;

/// <summary>Something the user gave cannot be used. The message names the cause and the place, and is shown as it is.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);

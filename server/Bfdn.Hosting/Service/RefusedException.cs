namespace Bfdn.Hosting.Service;

/// <summary>Why the planner did not do as the operator said.</summary>
public enum RefusalKind
{
    /// <summary>It names a robot or a cell that the mission does not have.</summary>
    Unknown,

    /// <summary>It looks like a slip. The same command is carried out if it is forced.</summary>
    NeedsForce,
    Impossible,
}

/// <summary>An operator's command was not carried out. The message says why, and what to do.</summary>
public sealed class RefusedException(RefusalKind kind, string message) : Exception(message)
{
    public RefusalKind Kind => kind;
}

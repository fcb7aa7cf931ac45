namespace Bfdn.Planner.Sessions;

/// <summary>What became of a robot's message. Only an accepted one changes anything.</summary>
public enum RequestOutcome
{
    Accepted,

    /// <summary>A heartbeat, or a request seen before; it got the same answer again.</summary>
    Repeated,

    /// <summary>From a boot that has not joined; it was sent a ticket.</summary>
    Challenged,

    /// <summary>Overtaken by a later request, or out of turn.</summary>
    Stale,

    /// <summary>A robot that cannot join; it was told why.</summary>
    Refused,

    /// <summary>It could not be read; the sender was told so.</summary>
    Malformed,

    /// <summary>Well formed, but it cannot follow from the move that was granted. A robot that insists is stopped.</summary>
    Impossible,
}

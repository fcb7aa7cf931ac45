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
    Malformed,

    /// <summary>Well formed, but it contradicts the map or the move that was granted.</summary>
    Impossible,
}

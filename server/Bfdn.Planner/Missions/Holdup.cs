using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

public enum HoldupCause
{
    /// <summary>The robots may be anywhere in a single lane.</summary>
    Unlocated,

    /// <summary>The robots cannot be moved, and are in the way.</summary>
    InTheWay,

    /// <summary>The robots' memory is too small for the world.</summary>
    BeyondCapacity,

    /// <summary>The robots were sent home. Where the root is a cell, the others wait until they are lifted out.</summary>
    SentHome,

    /// <summary>The robots have no way to the root.</summary>
    WalledIn,

    /// <summary>A side must be read again, and the robots leave each other no room to read it.</summary>
    NoRoomToRead,

    /// <summary>The distances that the robots report leave some cell with no way into the tree.</summary>
    WrongDistances,

    /// <summary>The robots have low batteries, and there is no other.</summary>
    LowBatteries,

    /// <summary>The robots are silent, have lost their place, or were removed, and there is no other.</summary>
    NoRobotLeft,
}

/// <summary>Why a mission cannot go on without the operator, and the robots that the cause is about.</summary>
public sealed record Holdup(HoldupCause Cause, IReadOnlyList<string> Robots)
{
    /// <summary>Null unless the mission is incomplete, and has not ended.</summary>
    public static Holdup? Of(MissionPlanner planner)
    {
        IEnumerable<Session> Where(Func<Session, bool> holds) => planner.Sessions.Where(holds);
        IEnumerable<Session> active = Where(session => session.Presence.IsActive);
        IEnumerable<Session> sentHome =
            active.Where(session => session.Robot.SentHome && (planner.Options.RootIsCell || !session.HasLowBattery));
        (HoldupCause Cause, IEnumerable<Session> Robots)[] causes = planner.Phase != MissionPhase.Incomplete || planner.HasEnded ? [] :
        [
            (HoldupCause.Unlocated, planner.Unlocated),
            (HoldupCause.InTheWay, planner.Mode.FindBlockage()?.Blockers.Select(blocker => planner.Sessions[blocker.Robot]) ?? []),
            (HoldupCause.BeyondCapacity, active.Where(session => session.Held == HoldReason.BeyondCapacity)),
            (HoldupCause.SentHome, sentHome),
            (HoldupCause.WalledIn, active.Where(session => planner.Map.IsSplit && !planner.Map.InTree(session.Robot.Node))),
            (HoldupCause.NoRoomToRead, planner.UnsettledSides.Any() ? active : []),
            (HoldupCause.WrongDistances, planner.Map is { KnownDistance: true } map && map.Tree.Count < map.Count ? active : []),
            (HoldupCause.LowBatteries,
                Where(session => session.HasLowBattery && session.Presence is { IsSpare: true } or { IsActive: true })),
            (HoldupCause.NoRobotLeft, active.Any() ? [] : planner.Sessions),
        ];
        return causes.Where(each => each.Robots.Any())
            .Select(each => new Holdup(each.Cause, [.. each.Robots.Select(session => session.Name)])).FirstOrDefault();
    }
}

using static Bfdn.Planner.Agents.Presence;

namespace Bfdn.Planner.Agents;

/// <summary>Where a robot is, as far as the planner knows, and whether it can be counted on. docs/fleet.md draws the changes.</summary>
public enum Presence
{
    /// <summary>Switched on, and in nobody's way: beside the maze, or in a root that holds any number.</summary>
    Spare,

    /// <summary>A spare whose invitation ran out. It gets no other while robots are at work.</summary>
    PassedOver,

    /// <summary>A spare that is not heard.</summary>
    SwitchedOff,

    /// <summary>The operator has taken it out of the mission.</summary>
    Removed,

    /// <summary>The root is a cell, and is kept free for this spare.</summary>
    Invited,

    /// <summary>In the maze, and making the moves that it is granted.</summary>
    Working,

    /// <summary>The root is a cell, robots are to come home, and this one stands in the connected group round the root.</summary>
    Parked,

    /// <summary>In the cells that it holds, and not heard.</summary>
    Silent,

    /// <summary>In the cells that it holds, and it says that it has lost its place.</summary>
    Stranded,

    /// <summary>
    /// The operator has carried it to the root. It keeps its cells until it joins again, for it may be carrying out a grant.
    /// </summary>
    BeingCarried,

    /// <summary>It may be anywhere in the maze, so the planner has stopped it.</summary>
    Unlocated,

    /// <summary>It may be anywhere in the maze, and is not heard.</summary>
    Vanished,
}

/// <summary>What can change a robot's <see cref="Presence"/>.</summary>
internal enum PresenceEvent
{
    /// <summary>It has joined at the root.</summary>
    Join,

    /// <summary>It has spoken, and knows its place.</summary>
    Speak,

    /// <summary>It has spoken, and knows no place.</summary>
    SpeakUnplaced,
    Reboot,
    FallSilent,
    Invite,
    LetInvitationRunOut,

    /// <summary>Its invitation has run out, and nobody has seen the root empty.</summary>
    SuspectInRoot,
    Park,
    Unpark,

    /// <summary>The planner no longer believes that it is where it says.</summary>
    Stop,

    /// <summary>It has been carried to the root of a single lane.</summary>
    Carry,

    /// <summary>It is out of the way, and is to take part again.</summary>
    Lift,
    Remove,
}

/// <summary>The changes of a <see cref="Presence"/>, and what each value means to the rest of the planner.</summary>
public static class Presences
{
    extension(Presence presence)
    {
        /// <summary>It can be given moves.</summary>
        public bool IsActive => presence is Working or Parked;

        /// <summary>It takes up no room in the maze.</summary>
        public bool IsOffFloor => presence is Spare or PassedOver or SwitchedOff or Removed or Invited;

        /// <summary>It is in the maze, and cannot be moved.</summary>
        public bool IsObstacle => !presence.IsActive && !presence.IsOffFloor;

        /// <summary>It is switched on, off the floor, and ready to be put down.</summary>
        public bool IsSpare => presence is Spare or PassedOver or Invited;

        public bool IsSilent => presence is SwitchedOff or Silent or Vanished;

        public bool IsUnlocated => presence is Unlocated or Vanished;
    }

    /// <summary>The only place where a presence changes.</summary>
    internal static Presence After(this Presence now, PresenceEvent what) => (what, now) switch
    {
        (PresenceEvent.Join, _) or (PresenceEvent.Speak, Silent) or (PresenceEvent.Unpark, Parked) => Working,
        (PresenceEvent.Park, Working) => Parked,
        (PresenceEvent.SpeakUnplaced, Working or Parked or Silent) => Stranded,
        (PresenceEvent.SpeakUnplaced, SwitchedOff or BeingCarried) or (PresenceEvent.Reboot, Removed or PassedOver) => Spare,
        (PresenceEvent.SpeakUnplaced, Vanished) or (PresenceEvent.Stop, _) => Unlocated,
        (PresenceEvent.FallSilent, Working or Parked or Stranded) => Silent,
        (PresenceEvent.FallSilent, Spare or PassedOver or BeingCarried) => SwitchedOff,
        (PresenceEvent.FallSilent, Unlocated) => Vanished,
        (PresenceEvent.Invite, _) => Invited,
        (PresenceEvent.LetInvitationRunOut, Invited) => PassedOver,
        (PresenceEvent.SuspectInRoot, Spare or PassedOver) => Stranded,
        (PresenceEvent.SuspectInRoot, SwitchedOff) => Silent,
        (PresenceEvent.Carry, Working or Parked or Stranded or Unlocated) => BeingCarried,
        (PresenceEvent.Carry, Invited) => Invited,
        (PresenceEvent.Carry or PresenceEvent.Lift, _) => now.IsSilent ? SwitchedOff : Spare,
        (PresenceEvent.Remove, _) => Removed,
        _ => now,
    };
}

using System;

namespace Bfdn.Protocol
{
    public enum RequestKind
    {
        None = 0,

        /// <summary>The robot asks to take part.</summary>
        Join = 1,

        /// <summary>The robot stands in a node and asks what to do.</summary>
        Visit = 2,

        /// <summary>The robot is still carrying out the last reply.</summary>
        Ping = 3,

        /// <summary>A <see cref="HealthReport"/>.</summary>
        Health = 4,

        /// <summary>A <see cref="Protocol.BoxPiece"/>.</summary>
        BoxPiece = 5,
    }

    public enum ReplyKind
    {
        None = 0,

        /// <summary>A <see cref="Protocol.BoxReceipt"/>.</summary>
        BoxReceipt = 7,

        /// <summary>The planner does not know this boot: join with the enclosed ticket.</summary>
        Challenge = 8,
        Welcome = 9,
        Go = 10,

        /// <summary>Heard, but no answer yet: keep repeating the request.</summary>
        Hold = 11,

        /// <summary>A <see cref="RobotCommand"/> from the operator. It answers no request, so its number means nothing.</summary>
        Command = 13,

        /// <summary>Read the walls again without leaving the cell, and send a new visit.</summary>
        Look = 14,

        /// <summary>The planner could not read the request: its version, kind or contents are unknown to it.</summary>
        NotUnderstood = 15,
    }

    /// <summary>
    /// What a robot can do beyond the first form of the protocol. It offers these when it joins, and the planner's welcome
    /// names those that both know. Neither side uses any other.
    /// </summary>
    [Flags]
    public enum RobotFeatures
    {
        None = 0,

        /// <summary>It obeys <see cref="ReplyKind.Look"/>.</summary>
        Look = 1,

        /// <summary>When it drives at a wall it stops, goes back, and says so in a visit.</summary>
        ReportsBlocked = 2,

        /// <summary>Its wall readings can be wrong. That is assumed of every physical robot.</summary>
        Fallible = 4,

        /// <summary>It obeys <see cref="RobotCommand.Blink"/>.</summary>
        Blink = 8,

        /// <summary>It sends a <see cref="HealthReport"/>, and obeys the commands to test, calibrate and configure itself.</summary>
        Maintenance = 16,

        /// <summary>It reads walls as it drives, visits before it has stopped, and can use a <see cref="RunOn"/>.</summary>
        DriveOn = 32,

        /// <summary>It takes <see cref="KnownGaps"/> with a move.</summary>
        KnownGaps = 64,

        /// <summary>It counts cells by its wheels, and says with <see cref="Request.DoubtsCount"/> when it may have miscounted.</summary>
        DoubtsCount = 128,

        /// <summary>It sends each <see cref="BoxPiece"/> of its black box, and obeys <see cref="RobotCommand.BlackBox"/>.</summary>
        BlackBox = 256,

        /// <summary>With <see cref="DriveOn"/>: it follows a route from its stack, and says how many moves it has made.</summary>
        Routes = 512,
    }

    /// <summary>
    /// The sides along a move that the map has as open, as the robot faces while it drives. What a sensor sees there may be
    /// another robot, so the robot must not steer by it. It still reports what it reads.
    /// </summary>
    [Flags]
    public enum KnownGaps
    {
        None = 0,

        /// <summary>This and the next two are sides of the cell where the move ends.</summary>
        Left = 1,
        Ahead = 2,
        Right = 4,

        /// <summary>This and the next are sides of the cell where the move starts.</summary>
        LeftAtStart = 8,
        RightAtStart = 16,
    }

    /// <summary>
    /// Whether a move comes with the cell straight beyond its end as well. The robot needs that room to stop in, if it is to
    /// keep its speed until its next grant comes. It uses the room only if it reads the way there as open.
    /// </summary>
    public enum RunOn
    {
        None = 0,

        /// <summary>The next move is likely to be straight on if the cell has a wall on each side.</summary>
        InCorridor = 1,

        /// <summary>The next move is likely to be straight on.</summary>
        Straight = 2,
    }

    /// <summary>What an operator can tell one robot, apart from its moves.</summary>
    public enum RobotCommand
    {
        None = 0,

        /// <summary>Flash the light for some seconds, so that the operator can find the robot.</summary>
        Blink = 1,

        /// <summary>Check the wiring. Only a stranded robot does.</summary>
        SelfTest = 2,

        /// <summary>Check the wiring, then measure and keep the robot's own sizes. Only a stranded robot does.</summary>
        Calibrate = 3,

        /// <summary>Keep the settings in <see cref="Reply.Argument"/>: <c>key = value</c>, divided by semicolons.</summary>
        Configure = 4,

        /// <summary>Freeze the black box, and send it.</summary>
        BlackBox = 5,
    }

    /// <summary>What a robot says of itself when it joins.</summary>
    [Flags]
    public enum RobotTraits
    {
        None = 0,

        /// <summary>It knows that it stands at the root, and which way it faces.</summary>
        Placed = 1,

        /// <summary>It takes up room, and cannot pass another robot.</summary>
        Physical = 2,

        /// <summary>Its world is a grid of square cells.</summary>
        Grid = 4,

        /// <summary>It can read and write tags.</summary>
        TagReader = 8,

        /// <summary>It can tell its distance from the root.</summary>
        KnowsDistance = 16,
    }

    /// <summary>How the mission is run, as the planner tells a robot that joins.</summary>
    [Flags]
    public enum MissionRules
    {
        None = 0,

        /// <summary>Marks live on tags, and the radio is used only at the root.</summary>
        Tags = 1,

        /// <summary>Junctions hand out ports by <see cref="JunctionMarks.Spread"/> in place of PARTITION.</summary>
        Spread = 2,

        /// <summary>An edge that does not lead further from the root is closed (§4.3 of the paper).</summary>
        KnownDistance = 4,

        /// <summary>No move may be made without a grant.</summary>
        SingleLane = 8,
    }

    public enum HoldReason
    {
        None = 0,
        Wait = 1,
        Paused = 2,

        /// <summary>The robot does not know where it is, and must be carried to the root.</summary>
        Stranded = 3,
        Complete = 4,

        /// <summary>The world is deeper or wider than the robot's memory.</summary>
        BeyondCapacity = 5,
        FleetFull = 6,

        /// <summary>The robot lacks a trait that the mission needs, or is in another kind of world.</summary>
        Unsuited = 7,

        /// <summary>A second physical robot, in a mission that lets robots pass each other.</summary>
        CannotPass = 8,

        /// <summary>The root holds one robot at a time, and this one must stay off the floor until it is invited.</summary>
        Queued = 9,

        /// <summary>The root is kept free for this robot, which may now be put down there.</summary>
        Invited = 10,
    }

    /// <summary>Why a robot turned back from a node.</summary>
    public enum Overflow
    {
        None = 0,
        TooDeep = 1,
        TooWide = 2,
    }

    public enum MissionPhase
    {
        None = 0,
        Running = 1,
        Paused = 2,
        Complete = 3,

        /// <summary>No robot that is left can do what remains. One that joins or returns may change that.</summary>
        Incomplete = 4,
    }
}

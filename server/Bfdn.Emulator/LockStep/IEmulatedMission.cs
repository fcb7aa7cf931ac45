using System.Diagnostics.CodeAnalysis;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Missions;

namespace Bfdn.Emulator.LockStep;

/// <summary>A mission that is played step by step, in rounds or in emulated time.</summary>
public interface IEmulatedMission
{
    MissionSetup Setup { get; }

    Referee Referee { get; }

    MissionPlanner Planner { get; }

    /// <summary>Null when exploring.</summary>
    GoalWatch? Goal { get; }

    /// <summary>Null until the mission has ended.</summary>
    MissionResult? Result { get; }

    [SuppressMessage("Naming", "CA1716", Justification = "It is a keyword only in Visual Basic, which does not implement this.")]
    void Step();

    /// <summary>An event that was not planned, between two steps.</summary>
    void Intervene(EventKind what, int robot = 0);
}

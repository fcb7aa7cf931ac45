using Bfdn.Planner;

namespace Bfdn.Emulator;

/// <summary>A timed run that reached the goal.</summary>
/// <param name="Robot">Numbered from 1.</param>
/// <param name="Seconds">From the planner's word to go until the robot's centre was in a goal cell.</param>
public sealed record TimedRunResult(int Robot, IReadOnlyList<MazeCell> Route, double Seconds);

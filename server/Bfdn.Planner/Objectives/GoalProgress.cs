namespace Bfdn.Planner.Objectives;

/// <summary>How far a goal mission has come. A correction of the map can take it back.</summary>
public enum GoalState
{
    /// <summary>No path is known yet.</summary>
    Searching,

    /// <summary>A path is known, and a shorter one may exist.</summary>
    Found,

    /// <summary>No path is shorter.</summary>
    Proven,

    /// <summary>There is no path.</summary>
    WalledOff,

    /// <summary>A robot has left the frame that the planner was given, so nothing can be proven within it.</summary>
    FrameIsWrong,
}

/// <summary>What a planner knows of the way to its goal.</summary>
/// <param name="State">How far it has come.</param>
/// <param name="Nodes">The best path that is known, from the root to a goal cell. Empty if there is none.</param>
/// <param name="Path">The cells of those nodes.</param>
public sealed record GoalProgress(GoalState State, IReadOnlyList<int> Nodes, IReadOnlyList<MazeCell> Path)
{
    /// <summary>No path has fewer moves, if the map's walls are right. Null if they allow none.</summary>
    public int? ShortestPossible { get; init; }

    /// <summary>The first cell outside the frame that a robot has been in.</summary>
    public MazeCell? Outside { get; init; }

    /// <summary>The state as a clause.</summary>
    public override string ToString() => State switch
    {
        GoalState.Searching => "no path to the goal is known yet",
        GoalState.Found when ShortestPossible < Path.Count - 1 =>
            $"a path of length {Path.Count - 1:N0} is known, and one of {ShortestPossible:N0} may exist",
        GoalState.Found => $"a path of length {Path.Count - 1:N0} is known, and its proof has yet to be confirmed",
        GoalState.Proven => $"the shortest path to the goal has length {Path.Count - 1:N0}",
        GoalState.WalledOff => "the goal is walled off, and no path leads to it from the root",
        _ => $"a robot has reached {Outside}, which is outside the frame that was given for the maze",
    };
}

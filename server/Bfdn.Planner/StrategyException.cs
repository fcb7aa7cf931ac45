namespace Bfdn.Planner;

/// <summary>A user's strategy has failed, and the mission cannot go on with it. No move of the failed decision was granted.</summary>
/// <param name="message">A clause for the user, with no full stop.</param>
public sealed class StrategyException(string message) : Exception(message);

using Bfdn.Planner;
using Bfdn.Planner.Api;

namespace Bfdn.Emulator.Comparing;

/// <summary>A strategy in a comparison.</summary>
/// <param name="Name">Its name in tables and charts. No other competitor has it.</param>
/// <param name="StartProgram">For a user's program: starts it for one mission.</param>
public sealed record Competitor(string Name, MissionOptions Options, Func<CancellationToken, IStrategyProgram>? StartProgram = null);

/// <summary>A running program that decides moves. Disposing ends it.</summary>
public interface IStrategyProgram : IDisposable
{
    /// <summary>A strategy that knows nothing yet. It replaces the one before.</summary>
    IExplorationStrategy NewStrategy();
}

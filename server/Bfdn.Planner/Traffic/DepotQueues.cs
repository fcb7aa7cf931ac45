using System.Runtime.InteropServices;
using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// The robots that stand in the depot during one decision, queued by the port that their jobs want. Only the first at each port
/// can be handed a job, so a pass of the <see cref="JobSwapper"/> need not look at the thousands that may be behind it.
/// </summary>
internal sealed class DepotQueues
{
    /// <summary>Idle jobs are alike, so when so many of them get no move from the strategy, the rest are not asked again.</summary>
    private const int MostIdleAsked = 64;

    private static readonly Comparer<Robot> ByIndex = Comparer<Robot>.Create((a, b) => a.Index - b.Index);

    private readonly Dictionary<int, SortedSet<Robot>> _queues = [];
    private readonly Dictionary<Robot, int> _ports = [];
    private readonly SortedSet<Robot> _idle = new(ByIndex);

    /// <summary>The first robot at each port.</summary>
    public IEnumerable<Robot> Heads => _queues.Values.Select(queue => queue.Min).OfType<Robot>();

    /// <summary>The robots whose idle jobs are worth another question.</summary>
    public IEnumerable<Robot> FirstIdle => _idle.Take(MostIdleAsked);

    /// <summary>Enters a robot, or moves it because its job has changed.</summary>
    /// <param name="port">The port that it waits at, or <see cref="Ports.None"/>.</param>
    /// <param name="isIdle">The strategy may be asked for a move for its job.</param>
    public void Place(Robot robot, int port, bool isIdle)
    {
        if (_ports.Remove(robot, out int before))
        {
            _queues[before].Remove(robot);
        }

        if (port != Ports.None)
        {
            _ports[robot] = port;
            (CollectionsMarshal.GetValueRefOrAddDefault(_queues, port, out _) ??= new SortedSet<Robot>(ByIndex)).Add(robot);
        }

        if (isIdle)
        {
            _idle.Add(robot);
        }
        else
        {
            _idle.Remove(robot);
        }
    }
}

using Bfdn.Planner;
using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Service;

/// <summary>Hands messages from the broker's threads to the planner's, in batches of bounded size.</summary>
internal sealed class MessageQueue
{
    public const int Capacity = 4 * MissionOptions.FleetLimit;

    /// <summary>
    /// A sound robot has one request in hand. This leaves room for its repeats, and keeps a flood from crowding others out.
    /// </summary>
    public const int MostFromOneRobot = 16;

    private readonly object _gate = new();
    private readonly Dictionary<string, int> _counts = [];
    private List<InboundMessage> _filling = [];
    private List<InboundMessage> _taken = [];
    private bool _woken;

    /// <summary>Returns false if there is no room for it.</summary>
    public bool Post(InboundMessage message)
    {
        lock (_gate)
        {
            int count = _counts.GetValueOrDefault(message.Robot);
            if (_filling.Count >= Capacity || count >= MostFromOneRobot)
            {
                return false;
            }

            _counts[message.Robot] = count + 1;
            _filling.Add(message);
            Wake();
            return true;
        }
    }

    public void Wake()
    {
        lock (_gate)
        {
            _woken = true;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>All that has come, after waiting for a message or a <see cref="Wake"/>. The list is valid until the next call.</summary>
    public List<InboundMessage> Take()
    {
        lock (_gate)
        {
            if (!_woken)
            {
                Monitor.Wait(_gate);
            }

            _taken.Clear();
            _counts.Clear();
            (_filling, _taken) = (_taken, _filling);
            _woken = false;
            return _taken;
        }
    }
}

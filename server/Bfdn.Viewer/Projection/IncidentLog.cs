using Bfdn.Emulator.Incidents;
using Bfdn.Planner.Mapping;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>Turns a mission's black boxes into incidents, on other threads, since a diagnosis would keep robots waiting.</summary>
/// <param name="root">The cell in which the robots were put down.</param>
internal sealed class IncidentLog(Cell root)
{
    private readonly Queue<Task<Incident>> _pending = [];
    private Incident[] _ready = [];

    /// <summary>How many boxes have been added.</summary>
    public int Count => _ready.Length + _pending.Count;

    public void Add(TakenBox box)
    {
        int number = Count + 1;
        _pending.Enqueue(Task.Run(() => Incident.Of(number, box, root)));
    }

    /// <param name="wait">Otherwise the latest boxes may be left for the next call.</param>
    public Incident[] Take(Map map, bool wait)
    {
        while (_pending.TryPeek(out Task<Incident>? next) && (wait || next.IsCompleted))
        {
            _ready = [.. _ready, _pending.Dequeue().GetAwaiter().GetResult().On(map, root)];
        }

        return _ready;
    }
}

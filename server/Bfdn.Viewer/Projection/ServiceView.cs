using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>A served mission, of which nothing is known but what the planner has heard and said.</summary>
public sealed class ServiceView(MissionPlanner planner)
{
    /// <summary>A robot speaks every second, so less than this is not worth a frame.</summary>
    private const long QuietMs = 3000;

    private readonly PlannerView _planner = new(planner);
    private readonly List<InferredMemory> _memories = [];
    private BoundInputs _figures;

    public RecordingHeader Header(string title) => _planner.Header(title);

    /// <param name="silentMs">How long since a robot was heard.</param>
    public Snapshot Look(long timeMs, Func<Session, long> silentMs)
    {
        while (_memories.Count < planner.Sessions.Count)
        {
            _memories.Add(new InferredMemory(planner.Map, planner.Options));
        }

        // Once all is over robots are switched off, and that is no news.
        bool over = planner.Phase == MissionPhase.Complete;
        Snapshot snapshot = _planner.Mission(timeMs, [.. planner.Sessions.Select((session, index) =>
            _memories[index].Fill(_planner.Robot(session) with { Quiet = over ? 0 : Seconds(silentMs(session)) }, session.Agent))]);
        if (planner.Options.UsesTags || planner.Map.Count == 0)
        {
            return snapshot;
        }

        // Measuring walks the whole map, so it waits for the map to grow by a sixteenth.
        int nodes = planner.Map.Count;
        if (nodes - _figures.Nodes > _figures.Nodes / 16
            || (planner.Explored && (nodes, snapshot.Map.Edges.Count) != (_figures.Nodes, _figures.Edges)))
        {
            _figures = Measure(planner.Map, snapshot.Map.Edges.Count);
        }

        BoundInputs figures = _figures with { Robots = planner.Sessions.Count };
        double? bound = planner.Options.SingleLane ? null : StrategyCatalog.For(planner.Options).Bound(planner.Options, figures);
        return snapshot with
        {
            LowerBound = Bounds.Lower(figures),
            Bound = bound is null ? null : (long)Math.Round(bound.Value),
            Problem = snapshot.Phase == Phases.Incomplete && BlockageStatus.Of(planner) is { } blockage ? $"robot {blockage}" : "",
        };
    }

    /// <summary>After the first minute it counts whole minutes, so that a lost robot does not add a frame a second for ever.</summary>
    private static int Seconds(long ms) => (int)(ms < QuietMs ? 0 : ms < 60_000 ? ms / 1000 : ms / 60_000 * 60);

    private static BoundInputs Measure(Map map, int edges)
    {
        bool[] seen = new bool[map.Count];
        var queue = new Queue<(int Node, int Distance)>([(Map.Root, 0)]);
        (seen[Map.Root], int depth, int degree) = (true, 0, 0);
        while (queue.TryDequeue(out (int Node, int Distance) next))
        {
            (depth, degree) = (next.Distance, Math.Max(degree, map.Degree(next.Node)));
            for (int port = 1; port <= map.Degree(next.Node); port++)
            {
                if (map.Neighbour(next.Node, port) is >= 0 and var far && !seen[far])
                {
                    seen[far] = true;
                    queue.Enqueue((far, depth + 1));
                }
            }
        }

        return new BoundInputs(map.Count, edges, depth, degree, Robots: 1, map.OnGrid);
    }
}

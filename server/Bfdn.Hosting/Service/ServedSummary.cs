using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Hosting.Service;

/// <summary>The summary of a served mission, for its status and its page. Use it on the planner's thread.</summary>
internal sealed class ServedSummary(PlannerHost host)
{
    /// <summary>Measuring walks the whole map, so one that is larger than this must first grow by a sixteenth.</summary>
    private const int AlwaysMeasured = 1024;

    private (MissionPlanner? Planner, int Version, bool Explored) _measured;
    private BoundInputs _figures;

    public MissionSummary Take()
    {
        MissionSummary summary = Summariser.Of(host.Planner, Measure(host.Planner));
        bool isCutOff = host.HasLostBroker && !host.Planner.HasEnded;
        return summary with
        {
            Headline = isCutOff ? "No broker" : summary.Headline,
            Problem = MissionProblem.Of(host),
            Next = NextSteps.Of(host),
        };
    }

    private BoundInputs? Measure(MissionPlanner planner)
    {
        int nodes = planner.Map.Count;
        if (!planner.Mode.LearnsMap || nodes == 0 || planner.Options.Goal is not null)
        {
            return null;
        }

        (MissionPlanner, int, bool) now = (planner, planner.Map.Version, planner.Explored);
        if (nodes <= AlwaysMeasured || nodes - _figures.Nodes > _figures.Nodes / 16 || now != _measured)
        {
            (_figures, _measured) = (BoundInputs.Of(planner.Map, robots: 1), now);
        }

        return _figures;
    }
}

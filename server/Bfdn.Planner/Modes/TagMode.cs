using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Free passing with the marks on tags, and radio only at the root. One grant is a whole trip, and the next that is heard
/// of the robot is its return through the port that it left by.
/// </summary>
internal sealed class TagMode(ModeContext context) : FreePassingMode(context)
{
    private bool _explored;

    public override bool LearnsMap => false;

    internal override MissionRules Rules => MissionRules.Tags;

    internal override bool IsExplored => _explored;

    public override bool IsOutOfRange(Session session) => session.State == SessionState.Moving;

    internal override void Decide(IReadOnlyList<Agent> ready)
    {
        base.Decide(ready);
        _explored |= Strategy.Explored;
    }

    private protected override bool Arrive(Session session, Request visit)
    {
        Agent agent = session.Agent;
        if (!IsBackAgain(agent, visit))
        {
            return false;
        }

        if (visit.Overflow != Overflow.None)
        {
            agent.Overflow = visit.Overflow;
            agent.Abandon();
        }
        else if (agent.Trip is { Anchor.Depth: > 0 } trip)
        {
            if (visit.Report is null || !IsPossible(ReportOf(visit), session.MaxDegree))
            {
                return false;
            }

            trip.Report = ReportOf(visit).ToArray();
        }

        session.Memory.Clear();
        agent.ComeBack();
        return true;
    }

    /// <summary>Port 1 of an anchor is its parent and so always finished, and a robot has no bits beyond its Δ.</summary>
    private static bool IsPossible(ReadOnlySpan<byte> report, int maxDegree) =>
        report.IsEmpty || ((report[0] & 1) != 0 && report.Length <= FinishedPorts.Size(maxDegree)
            && (report.Length * 8 <= maxDegree || (byte)(report[^1] | ((1 << (maxDegree & 7)) - 1)) == 0xFF));
}

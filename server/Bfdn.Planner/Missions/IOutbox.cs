using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>The way from a <see cref="HostLoop"/> to the robots. It keeps what it is sent until <see cref="Publish"/>.</summary>
public interface IOutbox : IDownlink
{
    /// <summary>Lets the replies go, after the mission's state message if that is news. Called at the end of every step.</summary>
    void Publish(int missionId, MissionPhase phase);
}

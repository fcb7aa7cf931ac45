using Bfdn.Planner.Agents;

namespace Bfdn.Planner.Modes;

/// <summary>A root that holds one robot: who may be put down there, and who is parked round it.</summary>
internal interface IDepot
{
    /// <summary>The robot for which the root is reserved, or null.</summary>
    Agent? Invited { get; }

    /// <summary>A robot would be invited if the root were free, so idle robots must make way.</summary>
    bool QueueWaits { get; set; }

    /// <summary>A robot that was sent home is on the floor. It would block the root, so the others wait until it is lifted out.</summary>
    bool AwaitsLift { get; }

    /// <summary>Whether a robot that says it stands at the root can have been put there safely.</summary>
    bool HasRoomFor(Agent robot);

    /// <summary>Reserves the root for a robot that is off the floor. There must be room for it.</summary>
    void Invite(Agent robot);

    /// <summary>Frees the root of its invitation, if there is one. The caller knows that this robot is not there.</summary>
    void WithdrawInvitation();

    /// <summary>A robot stands where its agent says, and holds that cell from now on.</summary>
    void Admit(Agent robot);

    /// <summary>Sets <see cref="Agent.IsParked"/> of every robot.</summary>
    /// <param name="homeTime">Robots are to come home and stay. Otherwise none is parked, unless it <see cref="AwaitsLift"/>.</param>
    void FindParked(bool homeTime);
}

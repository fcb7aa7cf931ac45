using Bfdn.Robot;

namespace Bfdn.Hosting.Fleets;

/// <summary>A robot of a real-time fleet, as the check for the fleet's end sees it.</summary>
internal interface IFleetRobot
{
    Explorer Firmware { get; }

    bool IsDead { get; }

    /// <summary>It is neither dead nor stranded.</summary>
    bool IsLive { get; }

    /// <summary>It stands at the root, waits off the floor, or is parked.</summary>
    bool IsHome { get; }
}

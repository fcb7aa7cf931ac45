using Bfdn.Protocol;

namespace Bfdn.Hosting.Fleets;

/// <summary>Decides from what its robots hear when a fleet's part in a mission is over. Times are in milliseconds.</summary>
internal sealed class FleetTerminationCheck(IFleetRobot[] robots, FleetSettings settings)
{
    /// <summary>A planner answers every robot that waits once a second, so after this long it has gone.</summary>
    private const int GoneAfterMs = 10_000;

    private (int MissionId, MissionPhase Phase) _announced;
    private long _activeAt;

    /// <summary>The phase of the mission when this fleet joined it, or as soon after as it was heard.</summary>
    private MissionPhase _phaseOnJoining;

    /// <summary>The mission that a robot last joined.</summary>
    public int? MissionId { get; private set; }

    /// <summary>Why the fleet stopped short, once <see cref="IsOver"/>.</summary>
    public string? Problem { get; private set; }

    /// <summary>The fleet had a part in a mission that is now complete.</summary>
    public bool Succeeded => Phase == MissionPhase.Complete && _phaseOnJoining != MissionPhase.Complete;

    /// <summary>A retained state may be left over from another mission, so it counts only for the one that was joined.</summary>
    private MissionPhase Phase => _announced.MissionId == MissionId ? _announced.Phase : MissionPhase.None;

    private string CameLate =>
        $"the mission '{settings.Mission}' was complete before this fleet came, so it has explored nothing. "
        + "Use 'bfdn new-mission', or start the planner with another --state";

    public void Joined(int missionId)
    {
        MissionId = missionId;
        _phaseOnJoining = Phase;
    }

    /// <summary>
    /// A move shows that the mission was running. The state that said so may never come, since MQTTnet's broker can lose a
    /// retained message that is published while a client subscribes.
    /// </summary>
    public void Granted() => _phaseOnJoining = _phaseOnJoining == MissionPhase.None ? MissionPhase.Running : _phaseOnJoining;

    public void HeardState(byte[] payload, bool retained, long now)
    {
        MissionPhase phase = StateMessage.Read(payload, payload.Length, out int missionId);
        if (phase == MissionPhase.None)
        {
            return;
        }

        _announced = (missionId, phase);
        _phaseOnJoining = _phaseOnJoining == MissionPhase.None ? Phase : _phaseOnJoining;
        if (!retained)
        {
            Active(now);
        }
    }

    /// <summary>The planner has answered, or a robot has moved.</summary>
    public void Active(long now) => _activeAt = now;

    /// <exception cref="InputException">The planner has refused every robot.</exception>
    public bool IsOver(long now)
    {
        IFleetRobot[] alive = Array.FindAll(robots, robot => !robot.IsDead);
        bool quiet = now - _activeAt > GoneAfterMs + settings.StepMs;
        bool refused = alive.Length > 0 && Array.TrueForAll(alive, robot => WhyRefused(robot.Firmware.Hold) is not null);
        bool idle = !settings.Stay && MissionId is null && Array.TrueForAll(robots, robot => robot.Firmware.Hold == HoldReason.Queued);
        if (_phaseOnJoining == MissionPhase.Complete || ((refused || idle) && _announced.Phase == MissionPhase.Complete))
        {
            Problem = CameLate;
            return true;
        }

        // Robots are also held as complete when a goal is out of reach, so only the announced phase shows a success.
        bool failed = Phase == MissionPhase.Incomplete && Array.Exists(alive, robot => robot.Firmware.Hold == HoldReason.Complete);
        if (Succeeded || failed)
        {
            Problem = failed ? "the planner has ended it without success, and its status says why" : null;

            // Robots that the planner had given up may still be on their way home.
            return quiet || (!settings.Stay && Array.TrueForAll(alive, robot => !robot.IsLive || robot.IsHome));
        }

        if (refused)
        {
            throw new InputException(
                $"the planner of the mission '{settings.Mission}' refuses these robots: {WhyRefused(alive[0].Firmware.Hold)}.");
        }

        Problem = FindProblem(alive, quiet, now);
        return Problem is not null;
    }

    private string? FindProblem(IFleetRobot[] alive, bool quiet, long now)
    {
        IFleetRobot[] live = Array.FindAll(alive, robot => robot.IsLive);

        // During a pause the planner may say nothing but its state, which it repeats well within the time for being quiet.
        bool waitedInVain = settings.Wait > TimeSpan.Zero && now - _activeAt > settings.Wait.TotalMilliseconds + settings.StepMs
            && (quiet || Phase != MissionPhase.Paused);
        return Phase switch
        {
            _ when alive.Length == 0 => "every robot of this fleet is dead",
            MissionPhase.Incomplete when live.Length > 0 && live.All(robot => robot.Firmware.Hold == HoldReason.BeyondCapacity) =>
                "the world is deeper or wider than the robots' memory; see --max-depth and --max-degree",
            _ when quiet && live.Length == 0 => "every robot of this fleet is dead or stranded, and the planner has gone",
            _ when waitedInVain =>
                $"no planner of the mission '{settings.Mission}' has answered at {settings.Broker} for {settings.Wait.TotalSeconds:0} s"
                    + (MissionId is null ? "" : "; it has gone, or its map is of another WORLD or --start"),
            _ => null,
        };
    }

    private static string? WhyRefused(HoldReason reason) => reason switch
    {
        HoldReason.FleetFull => "its fleet is full",
        HoldReason.CannotPass => "they are physical, and its traffic is not single-lane",
        HoldReason.Unsuited => "its world is of another kind (grid or graph), or it has a goal and theirs is not a grid, "
            + "or it uses tags and has other robots. "
            + "Emulated tags exist only in one fleet's process, so such a mission takes that one fleet and no other",
        _ => null,
    };
}

using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;

namespace Bfdn.Hosting.Fleets;

/// <summary>Where an emulated fleet finds its planner, and how fast it runs.</summary>
public sealed record FleetSettings(BrokerAddress Broker, string Mission = HostSettings.DefaultMission)
{
    /// <summary>The clock for moves, repeats and patience.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>How long a move takes.</summary>
    public int StepMs { get; init; }

    /// <summary>On a floor, the emulated seconds for each second.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>On a floor, an invited robot is not put down until the operator says that it is.</summary>
    public bool WaitsAtInvitation { get; init; }

    /// <summary>A robot's name is this and its number, from 1.</summary>
    public string NamePrefix { get; init; } = EmulatedFleets.NewPrefix();

    /// <summary>How long to go on asking when no planner answers. Zero is for ever.</summary>
    public TimeSpan Wait { get; init; }

    /// <summary>The robots stay after the mission has ended, as real ones do, for as long as the planner answers.</summary>
    public bool Stay { get; init; }
}

using Bfdn.Hosting.Mqtt;
using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Service;

/// <summary>Where a planner finds its robots, and how long it waits for them.</summary>
public sealed record HostSettings(BrokerAddress Broker, string Mission = HostSettings.DefaultMission) : HostRules
{
    public const string DefaultMission = "default";

    /// <summary>The clock for silence and for the end of the mission.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The broker as robots reach it, where that is not how the planner does.</summary>
    public BrokerAddress? ListenAddress { get; init; }

    /// <summary>The broker as messages to the user name it.</summary>
    public BrokerAddress Shown => ListenAddress ?? Broker;
}

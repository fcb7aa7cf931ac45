using Bfdn.Hosting.Mqtt;

namespace Bfdn.Hosting.Service;

/// <summary>How a planner is run in real time. None of this changes what a journal means, so it may differ at each start.</summary>
public sealed record HostSettings(BrokerAddress Broker, string Mission = HostSettings.DefaultMission)
{
    public const string DefaultMission = "default";

    /// <summary>The clock for silence and for the end of the mission.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The broker as robots reach it, where that is not how the planner does.</summary>
    public BrokerAddress? ListenAddress { get; init; }

    /// <summary>The broker as messages to the user name it.</summary>
    public BrokerAddress Shown => ListenAddress ?? Broker;

    /// <summary>How long a robot may be silent before its work goes to others. It sends something every second.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The same for a robot that is away among tags, where it has no radio.</summary>
    public TimeSpan Trip { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Stop when the mission has ended, and not only when cancelled.</summary>
    public bool UntilComplete { get; init; }

    /// <summary>How long a mission stays incomplete before that is its end: a robot may yet join or return.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>With <see cref="UntilComplete"/>, how long to wait for the broker or the first robot. Zero is for ever.</summary>
    public TimeSpan Wait { get; init; }
}

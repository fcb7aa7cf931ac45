using System.Net;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Service;

/// <summary>What `serve` logs as it starts and stops.</summary>
public static partial class ServeLog
{
    private const string StartAnew = "use 'bfdn new-mission', or start with another --state.";
    private const string JournalIsBehind = "Robots that have moved since the point where the mission resumes will be stopped.";

    public static void Started(ILogger logger, PlannerHost host, string? state, JournalLoss loss, bool resumed, EmbeddedBroker? broker)
    {
        Planning(
            logger, resumed ? "Resuming" : "Starting", host.Settings.Mission, host.Planner.Options.Strategy, host.Planner.Sessions.Count);
        if (state is null)
        {
            NoJournal(logger);
        }
        else if (host.Planner.HasEnded)
        {
            AlreadyEnded(logger, state);
        }
        else if (host.Planner.MovesGranted > 0)
        {
            SameMazeAssumed(logger, state);
        }

        if (loss == JournalLoss.LogMissing)
        {
            LogMissing(logger, $"{state}-wal");
        }
        else if (loss == JournalLoss.LogCut)
        {
            LogCut(logger, $"{state}-wal");
        }

        if (broker?.ListenAddress is not { } address)
        {
            return;
        }

        Listening(logger, address);
        if (!address.Tls && !IPAddress.IsLoopback(IPAddress.Parse(address.Host)))
        {
            NoTls(logger);
        }

        var throttle = new LogThrottle(host.Settings.Time);
        broker.Denying += (client, action) =>
        {
            if (throttle.TryPass())
            {
                Denied(logger, client, action);
            }
        };
    }

    public static void Stopped(ILogger logger, MissionStatus status)
    {
        if (status is { Complete: false, Problem: { } problem })
        {
            StoppedShort(logger, problem);
        }
    }

    [LoggerMessage(
        31, LogLevel.Information, "{Action} the mission '{Mission}' with strategy {Strategy}; {Robots} robots have joined so far.")]
    private static partial void Planning(ILogger logger, string action, string mission, string strategy, int robots);

    [LoggerMessage(32, LogLevel.Warning, "Without --state, the mission is lost when this process ends.")]
    private static partial void NoJournal(ILogger logger);

    [LoggerMessage(33, LogLevel.Warning, "The broker is open to the network without TLS, so passwords travel in the clear.")]
    private static partial void NoTls(ILogger logger);

    [LoggerMessage(34, LogLevel.Warning, "Stopped with the mission incomplete: {Problem}.")]
    private static partial void StoppedShort(ILogger logger, string problem);

    [LoggerMessage(35, LogLevel.Information, "The embedded broker takes robots at {Broker}")]
    private static partial void Listening(ILogger logger, BrokerAddress broker);

    [LoggerMessage(36, LogLevel.Warning, "The accounts did not let the client {Client} {Action}.")]
    private static partial void Denied(ILogger logger, string client, string action);

    [LoggerMessage(37, LogLevel.Warning, "{Log} is missing, and the journal's latest moves with it. " + JournalIsBehind)]
    private static partial void LogMissing(ILogger logger, string log);

    [LoggerMessage(
        38, LogLevel.Warning, "{Log} is cut short. That is harmless after a power cut or a full disk. Otherwise moves may be lost. "
            + JournalIsBehind)]
    private static partial void LogCut(ILogger logger, string log);

    [LoggerMessage(39, LogLevel.Warning, "The mission in {State} has already ended. To explore again, " + StartAnew)]
    private static partial void AlreadyEnded(ILogger logger, string state);

    [LoggerMessage(40, LogLevel.Information, "What {State} holds is not explored again. If the maze has changed, " + StartAnew)]
    private static partial void SameMazeAssumed(ILogger logger, string state);
}

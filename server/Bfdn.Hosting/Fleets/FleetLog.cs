using Bfdn.Hosting.Mqtt;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Fleets;

/// <summary>What a fleet tells its log.</summary>
internal sealed partial class FleetLog(ILogger logger, FleetSettings settings)
{
    private readonly ILogger _logger = logger;
    private string? _linkProblem;

    public void LinkChanged(string? problem)
    {
        if (problem is null)
        {
            Connected(settings.Broker, settings.Mission);
        }
        else if (problem != _linkProblem)
        {
            Disconnected(settings.Broker, problem);
        }

        _linkProblem = problem;
    }

    [LoggerMessage(21, LogLevel.Information, "Connected to the broker at {Broker}; calling the planner of the mission '{Mission}'.")]
    private partial void Connected(BrokerAddress broker, string mission);

    [LoggerMessage(22, LogLevel.Warning, "Waiting for the broker at {Broker}: {Reason}")]
    private partial void Disconnected(BrokerAddress broker, string reason);

    [LoggerMessage(23, LogLevel.Information, "Joined the mission; the robots are named {Prefix}1 to {Prefix}{Robots}.")]
    public partial void Joined(string prefix, int robots);

    [LoggerMessage(24, LogLevel.Warning, "Robot {Robot} is dead or stranded at {Node}.")]
    public partial void Lost(string robot, string node);

    [LoggerMessage(26, LogLevel.Warning, "Robot {Robot} has stopped at {Node}, and is lifted out. The planner waits to be told so.")]
    public partial void LiftedOut(string robot, string node);

    [LoggerMessage(27, LogLevel.Information, "Robot {Robot} is put down at the root.")]
    public partial void PutDown(string robot);

    [LoggerMessage(25, LogLevel.Information, "Robot {Robot} blinks at {Node}.")]
    public partial void Blinks(string robot, string node);
}

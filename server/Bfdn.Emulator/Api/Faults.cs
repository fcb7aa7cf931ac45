using System.Runtime.CompilerServices;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;

namespace Bfdn.Emulator.Api;

/// <summary>What goes wrong in a <see cref="Mission"/>. Chances are from 0 to 1, and the mission's seed decides them.</summary>
public sealed record Faults
{
    /// <summary>The chance that a robot cannot move in a round. Below 1.</summary>
    public double Stall { get; init; }

    /// <summary>The chance that a message is lost. Below 1.</summary>
    public double Drop { get; init; }

    /// <summary>The chance that a message comes twice.</summary>
    public double Duplicate { get; init; }

    /// <summary>The chance that a message comes late, and so out of order.</summary>
    public double Delay { get; init; }

    /// <summary>The chance that a reading of a wall or a gap is wrong. Below 1, and only on a grid without tags.</summary>
    public double Misread { get; init; }

    /// <summary>What happens in given rounds.</summary>
    public IReadOnlyList<FaultEvent> Events { get; init; } = [];

    internal MissionSetup ApplyTo(MissionSetup setup)
    {
        if (Misread > 0 && (setup.World.Grid is null || setup.Planner.UsesTags))
        {
            throw new ArgumentException("Misread needs a maze of square cells, and no tags.");
        }

        if (Events.FirstOrDefault(fault => fault.Planned.Robot >= setup.Robots) is { } stray)
        {
            throw new ArgumentException($"An event names robot {stray.Planned.Robot + 1}, and the robots are 1 to {setup.Robots}.");
        }

        return setup with
        {
            Stall = Chance(Stall, mayBeCertain: false),
            Link = new LinkFaults(
                Chance(Drop, mayBeCertain: false), Chance(Duplicate, mayBeCertain: true), Chance(Delay, mayBeCertain: true)),
            Misread = Chance(Misread, mayBeCertain: false),
            Events = [.. Events.Select(fault => fault.Planned)],
        };
    }

    private static double Chance(double value, bool mayBeCertain, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && (mayBeCertain ? value <= 1 : value < 1)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"{name} is a chance from 0 to {(mayBeCertain ? "1" : "below 1")}.");
}

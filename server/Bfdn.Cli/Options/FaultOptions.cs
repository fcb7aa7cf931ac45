using System.CommandLine;
using System.Globalization;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;

namespace Bfdn.Cli.Options;

/// <summary>The things that can be made to go wrong in an emulated mission.</summary>
internal sealed class FaultOptions
{
    private readonly Option<double> _stall = OptionFactory.Chance("--stall", "The chance that a robot cannot move in a round.");
    private readonly Option<double> _drop = OptionFactory.Chance("--drop", "The chance that a message is lost.");
    private readonly Option<double> _duplicate =
        OptionFactory.Chance("--duplicate", "The chance that a message comes twice.", mayBeCertain: true);
    private readonly Option<double> _delay =
        OptionFactory.Chance("--delay", "The chance that a message comes late, and so out of order.", mayBeCertain: true);
    private readonly Option<double> _misread = OptionFactory.Chance("--misread", "The chance that a reading of a wall or a gap is wrong.");
    private readonly Option<string[]> _kill =
        Timed("--kill", "A robot dies before its move in that round, or second of --floor. May be repeated.");
    private readonly Option<string[]> _reboot =
        Timed("--reboot", "A robot restarts; away from the root it is then stranded. May be repeated.");
    private readonly Option<string[]> _jam =
        Timed("--jam", "With --floor: a robot's wheels stick in that second, so that it stops with a fault. May be repeated.");

    public void AddTo(Command command)
    {
        foreach (Option option in new Option[] { _stall, _drop, _duplicate, _delay, _misread, _kill, _reboot, _jam })
        {
            command.Options.Add(option);
        }
    }

    public MissionSetup Apply(ParseResult parsed, MissionSetup setup) => setup with
    {
        Misread = parsed.GetValue(_misread),
        Stall = parsed.GetValue(_stall),
        Link = new LinkFaults(parsed.GetValue(_drop), parsed.GetValue(_duplicate), parsed.GetValue(_delay)),
        Events =
        [
            .. Events(parsed, _kill, EventKind.Kill, setup.Robots), .. Events(parsed, _reboot, EventKind.Reboot, setup.Robots),
            .. Events(parsed, _jam, EventKind.Jam, setup.Robots),
        ],
    };

    /// <summary>Without this note, a mission that ended too soon would pass for one that survived its faults.</summary>
    public static void NoteUnfired(Terminal terminal, IEnumerable<ScenarioEvent> unfired, string why)
    {
        foreach (ScenarioEvent fault in unfired.Where(planned => planned.What is EventKind.Kill or EventKind.Reboot))
        {
            string option = fault.What == EventKind.Kill ? "--kill" : "--reboot";
            terminal.Error.WriteLine($"bfdn: note: {option} {fault.Robot + 1}@{fault.Round} never fired: {why}.");
        }
    }

    private static Option<string[]> Timed(string name, string description) =>
        new(name) { Description = description, HelpName = "ROBOT@ROUND" };

    private static IEnumerable<ScenarioEvent> Events(ParseResult parsed, Option<string[]> option, EventKind what, int robots)
    {
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            if (text.Split('@') is not [var who, var when]
                || !int.TryParse(who, NumberStyles.None, CultureInfo.InvariantCulture, out int robot)
                || !long.TryParse(when, NumberStyles.None, CultureInfo.InvariantCulture, out long round))
            {
                throw new InputException($"{option.Name} takes ROBOT@ROUND, such as 2@50, not '{text}'.");
            }

            yield return robot >= 1 && robot <= robots
                ? new ScenarioEvent(round, what, robot - 1)
                : throw new InputException($"{option.Name} {text}: the robots are numbered from 1 to {robots}.");
        }
    }
}

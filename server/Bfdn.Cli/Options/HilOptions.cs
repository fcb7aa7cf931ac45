using System.CommandLine;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Hil;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner;

namespace Bfdn.Cli.Options;

/// <summary>Hardware in the loop: boards that take the places of the first robots of a lock-step mission.</summary>
internal sealed class HilOptions
{
    private const int DefaultTimeoutS = 60;

    private readonly Option<int?> _boards = OptionFactory.OptionalWhole(
        "--boards", "Wait for this many boards on --broker, and make them the first robots of the fleet.", 1, MissionOptions.FleetLimit);

    private readonly Option<int?> _timeout = OptionFactory.OptionalWhole(
        "--board-timeout", $"How long to wait for the boards, and then for each of their messages. Default: {DefaultTimeoutS}.", 1, 86_400,
        "SECONDS");

    private readonly Option<string> _mission = BrokerOptions.Mission();

    public void AddTo(Command command)
    {
        command.Options.Add(_boards);
        command.Options.Add(_timeout);
        _mission.Description = "With --boards, the mission in the boards' settings.";
        command.Options.Add(_mission);
    }

    public bool HasBoards(ParseResult parsed)
    {
        bool boards = parsed.GetValue(_boards) is not null;
        bool details = parsed.GetValue(_timeout) is not null || parsed.GetResult(_mission) is { Implicit: false };
        return details && !boards ? throw new InputException("--board-timeout and --mission need --boards.") : boards;
    }

    /// <summary>Waits for the boards and plays the mission. Boards that do not come make it a mission that fails at once.</summary>
    public async Task<T> UseAsync<T>(
        ParseResult parsed, BrokerAddress? broker, MissionSetup setup, Terminal terminal, Func<LockStepMission, Task<T>> play,
        CancellationToken cancel)
    {
        int wanted = parsed.GetValue(_boards)!.Value;
        if (WhyNoBoards(wanted, broker, setup) is { } refusal)
        {
            throw new InputException($"--boards {refusal}.");
        }

        var patience = TimeSpan.FromSeconds(parsed.GetValue(_timeout) ?? DefaultTimeoutS);
        await using HilConnection connection = await HilConnection.ConnectAsync(broker!, parsed.GetRequiredValue(_mission), cancel);
        await terminal.Error.WriteLineAsync($"Waiting up to {patience.TotalSeconds} s for {wanted} board(s) {connection.Describe()}");
        List<HilSession> boards = await connection.AwaitBoardsAsync(wanted, patience, cancel);
        if (boards.Count < wanted)
        {
            var mission = new LockStepMission(setup);
            mission.Referee.RecordViolation(
                $"{boards.Count} of {wanted} board(s) showed up within {patience.TotalSeconds} s {connection.Describe()}");
            return await play(mission);
        }

        await terminal.Error.WriteLineAsync(string.Join(' ', boards.Select((board, index) => $"Robot {index + 1} is {board.Name}.")));
        return await play(new HilTransport(boards, patience, cancel).Mission(setup));
    }

    private static string? WhyNoBoards(int boards, BrokerAddress? broker, MissionSetup setup) => setup switch
    {
        _ when broker is null => "needs --broker: a board cannot reach the embedded one",
        _ when boards > setup.Robots => $"{boards} needs --robots {boards} or more: boards count as robots",
        { World.Grid: null } => "needs a maze of square cells, and this world is a graph",
        { Planner.KnownDistance: true } => "cannot go with --known-distance: a board cannot tell its distance",
        { HasFaults: true } => "cannot go with emulated faults, which a board would not share",
        _ when setup.Capacity != Capacity.For(setup.World) => "cannot go with --max-degree or --max-depth: a board has its own settings",
        _ => null,
    };
}

using System.CommandLine;
using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Hil;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner;

namespace Bfdn.Cli.Options;

/// <summary>Hardware in the loop: boards that take the places of the first robots of a mission.</summary>
internal sealed class HilOptions
{
    private const int DefaultTimeoutS = 60;

    private readonly Option<int?> _boards = OptionFactory.OptionalWhole(
        "--boards", "Wait for this many boards, and make them the first robots. With --floor they run their motion code, and are timed.",
        1, MissionOptions.FleetLimit);

    private readonly Option<int?> _timeout = OptionFactory.OptionalWhole(
        "--board-timeout", $"How long to wait for the boards, and then for each of their messages. Default: {DefaultTimeoutS}.", 1, 86_400,
        "SECONDS");

    private readonly Option<string> _mission = BrokerOptions.Mission();
    private readonly ListenOptions _listen = new();

    public void AddTo(Command command)
    {
        command.Options.Add(_boards);
        command.Options.Add(_timeout);
        _mission.Description = "With --boards, the mission in the boards' settings.";
        command.Options.Add(_mission);
        _listen.AddTo(command);
    }

    public bool HasBoards(ParseResult parsed) => parsed.GetValue(_boards) is not null;

    /// <summary>Waits for the boards and plays the mission. Boards that do not come make it a mission that fails at once.</summary>
    /// <param name="outside">Null for an embedded broker.</param>
    public async Task<MissionResult> UseAsync(
        ParseResult parsed, BrokerAddress? outside, MissionSetup setup, Terminal terminal, Func<IEmulatedMission, Task> play,
        CancellationToken cancel)
    {
        int wanted = parsed.GetValue(_boards)!.Value;
        var patience = TimeSpan.FromSeconds(parsed.GetValue(_timeout) ?? DefaultTimeoutS);
        await using EmbeddedBroker? embedded =
            _listen.Read(parsed, embedded: outside is null) is { } listener ? await EmbeddedBroker.StartAsync(listener) : null;
        await using HilConnection connection = await HilConnection.ConnectAsync(
            outside ?? embedded!.Address,
            parsed.GetRequiredValue(_mission),
            (name, session, publish) =>
                setup.Floor is null ? new HilSession(name, session, publish) : new StepSession(name, session, publish, patience, cancel),
            cancel);
        string Where() => connection.Describe(outside ?? embedded!.ListenAddress!);
        await terminal.Error.WriteLineAsync($"Waiting up to {patience.TotalSeconds} s for {wanted} board(s) {Where()}");
        List<IBoardSession> boards = await connection.AwaitBoardsAsync(wanted, patience, cancel);
        if (boards.Count < wanted)
        {
            IEmulatedMission failed = setup.Floor is null ? new LockStepMission(setup) : new FloorMission(setup);
            failed.Referee.RecordViolation($"{boards.Count} of {wanted} board(s) showed up within {patience.TotalSeconds} s {Where()}");
            await play(failed);
            return failed.Result!;
        }

        await terminal.Error.WriteLineAsync(string.Join(' ', boards.Select((board, index) => $"Robot {index + 1} is {board.Name}.")));
        if (setup.Floor is null)
        {
            LockStepMission rounds = new HilTransport([.. boards.Cast<HilSession>()], patience, cancel).Mission(setup);
            await play(rounds);
            return rounds.Result! with { Boards = [.. boards.Select((board, index) => new BoardResult(index + 1, board.Name))] };
        }

        // Switching the robots on already waits for the boards, so it keeps off the pool's threads, which serve the broker.
        FloorMission floor = await Task.Factory.StartNew(
            () => new FloorMission(setup, [.. boards.Cast<IDeskBoard>()]), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await play(floor);
        return floor.Result!;
    }
}

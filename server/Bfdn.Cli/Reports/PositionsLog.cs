using System.Buffers;
using System.Text.Json;
using Bfdn.Emulator.LockStep;

namespace Bfdn.Cli.Reports;

/// <summary>Writes --positions: one array of node names before the first round, and one after each round that counts.</summary>
internal sealed class PositionsLog
{
    private readonly OutputFile _file;
    private readonly LockStepMission _mission;
    private readonly ArrayBufferWriter<byte> _line = new();
    private long _roundsWritten;

    public PositionsLog(OutputFile file, LockStepMission mission)
    {
        _file = file;
        _mission = mission;
        Compose();
        WriteLine();
    }

    /// <summary>A round in which no one moved counts only once a later round has a move.</summary>
    public void AfterRound()
    {
        for (; _roundsWritten < _mission.Referee.Rounds; _roundsWritten++)
        {
            if (_roundsWritten == _mission.Round - 1)
            {
                Compose();
            }

            WriteLine();
        }
    }

    private void Compose()
    {
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            json.WriteStartArray();
            foreach ((int robot, int node) in _mission.Referee.Positions.Index())
            {
                json.WriteStringValue(_mission.Referee.IsOnFloor(robot) ? _mission.Setup.World.Name(node) : null);
            }

            json.WriteEndArray();
        }

        _line.Write("\n"u8);
    }

    private void WriteLine() => _file.Write(stream => stream.Write(_line.WrittenSpan));
}

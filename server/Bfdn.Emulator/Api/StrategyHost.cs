using System.Text.Json;
using System.Text.Json.Nodes;
using Bfdn.Planner.Api;

namespace Bfdn.Emulator.Api;

/// <summary>Makes a C# strategy into a program for <c>--strategy-command</c>, and so for <c>compare</c> and real robots.</summary>
public static class StrategyHost
{
    private const int Version = 1;

    /// <summary>Answers the planner's requests until the input ends.</summary>
    /// <param name="create">Called each time that the planner needs a new strategy.</param>
    /// <param name="input">Usually <see cref="Console.In"/>.</param>
    /// <param name="output">Usually <see cref="Console.Out"/>. Nothing else may write to it.</param>
    /// <exception cref="InvalidDataException">The input does not begin as the version that this library reads does.</exception>
    public static void Run(Func<IExplorationStrategy> create, TextReader input, TextWriter output)
    {
        (IExplorationStrategy Strategy, ReceivedMap Map)? current = null;
        while (input.ReadLine() is { } line)
        {
            var request = JsonElement.Parse(line);
            switch (request.GetProperty("type").GetString())
            {
                case "start" when request.GetProperty("version").GetInt32() != Version:
                    throw new InvalidDataException($"The planner speaks version {request.GetProperty("version")}, and not {Version}.");
                case "start":
                    current = (create(), new ReceivedMap(request.GetProperty("grid").GetBoolean()));
                    break;
                case "decide":
                    (IExplorationStrategy strategy, ReceivedMap map) = current ?? throw new InvalidDataException("No start message came.");
                    map.Learn(request);
                    output.WriteLine(Answer(request, strategy, map).ToJsonString());
                    output.Flush();
                    break;
            }
        }
    }

    private static JsonObject Answer(JsonElement request, IExplorationStrategy strategy, IKnownMap map)
    {
        IEnumerable<JsonNode> moves = strategy.Decide(map, [.. request.GetProperty("robots").EnumerateArray().Select(ReadRobot)])
            .Select(move => new JsonObject { ["robot"] = move.Robot, ["side"] = move.Side, ["target"] = move.Target });
        return new JsonObject { ["id"] = request.GetProperty("id").GetInt64(), ["moves"] = new JsonArray([.. moves]) };
    }

    private static RobotState ReadRobot(JsonElement robot) => new(
        robot.GetProperty("robot").GetInt32(),
        robot.GetProperty("node").GetInt32(),
        robot.GetProperty("waiting").GetBoolean(),
        robot.GetProperty("side") is { ValueKind: JsonValueKind.Number } side ? side.GetInt32() : null);
}

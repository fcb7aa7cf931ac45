using System.CommandLine;
using System.Text.Json.Nodes;
using Bfdn.Cli.Options;
using Bfdn.Emulator.Urns;
using Bfdn.Planner;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn game: the balancing player against the best adversary.</summary>
internal sealed class GameCommand : Command
{
    private const int MostSearched = 64;
    private const int MostDrawn = 32;

    private readonly Option<int> _urns =
        OptionFactory.Whole("--urns", "k, the number of urns and of balls: the robots.", 1, MissionOptions.FleetLimit, 8, "K");

    private readonly Option<int?> _delta = OptionFactory.OptionalWhole(
        "--delta", "Δ: the game also ends when every urn never chosen holds so many balls. Default: no such end.", 1, int.MaxValue);

    private readonly Option<bool> _moves = OptionFactory.Flag("--moves", "List every step.");
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the result as one JSON object.");

    public GameCommand(Terminal terminal)
        : base("game", "Play the paper's balls-in-urns game, which bounds the re-anchorings at one depth.\n"
            + "Example: bfdn game --urns 6 --delta 4 --moves")
    {
        Array.ForEach<Option>([_urns, _delta, _moves, _json], Options.Add);
        SetAction(parsed => Play(parsed, terminal.Out));
    }

    private int Play(ParseResult parsed, TextWriter to)
    {
        int urns = parsed.GetValue(_urns);
        int? given = parsed.GetValue(_delta);
        bool json = parsed.GetValue(_json);
        int delta = given ?? int.MaxValue;
        var game = new UrnGame(urns, delta);
        JsonArray? moves = parsed.GetValue(_moves) ? [] : null;
        while (!game.IsOver)
        {
            int from = game.BestChoice;
            int into = game.Step(from);
            moves?.Add(new JsonArray(from + 1, into + 1));
            if (moves is not null && !json)
            {
                string board = urns <= MostDrawn ? $"   [{string.Join(' ', game.Balls)}]" : "";
                to.WriteLine($"Step {game.Steps,3}: from urn {from + 1,2} to urn {into + 1,2}{board}");
            }
        }

        int? searched = urns <= MostSearched ? new UrnSearch(urns, delta).Longest() : null;
        double bound = UrnGame.Bound(urns, delta);
        if (json)
        {
            to.WriteLine(new JsonObject
            {
                ["urns"] = urns,
                ["delta"] = given,
                ["steps"] = game.Steps,
                ["exhaustive"] = searched,
                ["bound"] = bound,
                ["moves"] = moves,
            }.ToJsonString());
        }
        else
        {
            to.WriteLine($"Urns               {urns:N0}{(given is null ? "" : $", with Δ = {given:N0}")}");
            to.WriteLine($"Steps              {game.Steps:N0} (the balancing player against the best adversary)");
            to.WriteLine(searched is null
                ? $"Exhaustive search  not run above {MostSearched} urns"
                : $"Exhaustive search  {searched:N0} (the longest game over all adversaries)");
            to.WriteLine($"Paper's bound      {bound:N1} (k·min(ln Δ, ln k) + k)");
        }

        return ExitCode.Complete;
    }
}

using Bfdn.Planner.Agents;
using Bfdn.Planner.Api;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Runs a user's <see cref="IExplorationStrategy"/>, and checks all its moves before any robot is given one. The user's
/// strategy is made at the first decision, so the replay of a journal never makes one.
/// </summary>
internal sealed class CustomStrategyAdapter(StrategyContext context) : IStrategy
{
    // A robot may make this many moves while the map does not grow. A shortest way takes less than one for each node.
    private const int FruitlessMoves = 1000;
    private const int FruitlessMovesPerNode = 100;

    private readonly Map _map = context.Map;
    private readonly Dictionary<Agent, int> _targets = [];
    private readonly Dictionary<Agent, long> _movesSinceGrowth = [];
    private IExplorationStrategy? _strategy;
    private KnownMap? _known;
    private int _knownEdges;

    /// <summary>At the last decision every robot waited, work was left, and none was moved.</summary>
    private bool _leftAllIdle;

    public int AnchorOf(Agent agent) => _targets.GetValueOrDefault(agent, Map.None);

    /// <summary>A user's strategy is told where its robots really are.</summary>
    public int Lead => 0;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        _leftAllIdle = false;
        if (ready.Count == 0)
        {
            return;
        }

        _known ??= new KnownMap(_map);
        _strategy ??= context.Options.CustomStrategy?.Invoke() ?? throw new StrategyException("the mission was given no strategy");
        if (_knownEdges != _known.Edges.Count)
        {
            _knownEdges = _known.Edges.Count;
            _movesSinceGrowth.Clear();
        }

        Dictionary<int, Agent> waiting = ready.ToDictionary(IdOf);
        RobotState[] robots = [.. context.Agents.Where(CanBeCountedOn).Select(agent => StateOf(agent, waiting.ContainsKey(IdOf(agent))))];
        bool allWait = robots.Length == waiting.Count;
        List<(Agent Agent, Move Move)> moves = Check(_strategy.Decide(_known, robots), waiting);
        foreach (Agent agent in ready)
        {
            _targets.Remove(agent);
        }

        foreach ((Agent agent, Move move) in moves)
        {
            agent.Take(_map.PortOf(agent.Node, move.Side));
            _targets[agent] = move.Target ?? Map.None;
        }

        _leftAllIdle = moves.Count == 0 && allWait && (_map.UnexploredPorts > 0 || ready.Any(agent => agent.Node != Map.Root));
    }

    public void Leave(Agent agent) => _targets.Remove(agent);

    public void NoteStandstill()
    {
        if (_leftAllIdle)
        {
            throw new StrategyException($"the strategy moves no robot, though all are waiting and {WorkLeft()}");
        }
    }

    public void Retire() => _known?.Dispose();

    private static int IdOf(Agent agent) => agent.Index + 1;

    /// <summary>A robot that was under way when this strategy was made is not yet <see cref="Agent.Working"/>.</summary>
    private static bool CanBeCountedOn(Agent agent) =>
        agent.Working || agent is { Presence.IsActive: true, IsAvailable: true, IsMoving: true };

    private RobotState StateOf(Agent agent, bool waiting) =>
        new(IdOf(agent), agent.Node, waiting, agent.IsMoving ? _map.SideOf(agent.Node, agent.Exit) : null);

    private List<(Agent, Move)> Check(IEnumerable<Move> moves, Dictionary<int, Agent> waiting)
    {
        List<(Agent, Move)> legal = [];
        HashSet<int> moved = [];
        foreach (Move move in moves)
        {
            Agent? agent = waiting.GetValueOrDefault(move.Robot);
            if ((moved.Add(move.Robot) ? WhyIllegal(move, agent) : "it has a move already") is { } reason)
            {
                throw new StrategyException($"the strategy's move of robot {move.Robot} by side {move.Side} is illegal: {reason}");
            }

            CountMove(agent!, move);
            legal.Add((agent!, move));
        }

        return legal;
    }

    private string? WhyIllegal(Move move, Agent? agent) => agent switch
    {
        null => "no such robot is waiting",
        _ when move.Side < 0 || move.Side >= _map.Degree(agent.Node) =>
            $"{Describe(agent.Node)} has sides 0 to {_map.Degree(agent.Node) - 1}",
        _ when _map.Across(agent.Node, move.Side).Neighbour == Map.Wall => $"{Describe(agent.Node)} has a wall there",
        _ when move.Target < 0 || move.Target >= _map.Count => $"its target, {move.Target}, is no node of the map",
        _ => null,
    };

    private void CountMove(Agent agent, Move move)
    {
        long made = _movesSinceGrowth.GetValueOrDefault(agent);
        if (made >= FruitlessMoves + ((long)FruitlessMovesPerNode * _map.Count))
        {
            throw new StrategyException(
                $"the strategy does not finish: robot {move.Robot} has made {made:N0} moves since the map last grew, and {WorkLeft()}. "
                + $"Its next was by side {move.Side} from {Describe(agent.Node)}");
        }

        _movesSinceGrowth[agent] = made + 1;
    }

    private string WorkLeft()
    {
        if (_map.UnexploredPorts > 0)
        {
            return $"{Describe(Enumerable.Range(0, _map.Count).First(node => _map.Dangling(node).Any()))} has an unexplored side";
        }

        Agent? away = context.Agents.FirstOrDefault(agent => agent.Working && agent.Node != Map.Root);
        return away is null ? "the world is explored" : $"robot {IdOf(away)} has yet to come to the root from {Describe(away.Node)}";
    }

    private string Describe(int node) => _map.OnGrid ? $"node {node} (cell {_map.NameOf(node)})" : $"node {node}";
}

using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>
/// Algorithm 3 of the paper, the divide depth functor. Each iteration gives a team to each unfinished subtree, moves the
/// teams there, and runs the inner algorithm in all of them until fewer than k* robots are active.
/// </summary>
internal sealed class DivideDepth(PartialTree tree, int root, Recursion recursion, IReadOnlyList<TeamRobot> robots)
    : AnchorBased(root, tree.Map.Depth(root) + recursion.Depth, robots)
{
    /// <summary>The teams B_r by their roots r, while robots are still on their way to them.</summary>
    private readonly OrderedDictionary<int, List<TeamRobot>> _gathering = [];
    private readonly List<AnchorBased> _parts = [];
    private bool _runsDeep;

    public override IReadOnlyList<AnchorBased> Parts => _parts;

    private Map Map => tree.Map;

    public override int Update()
    {
        while (true)
        {
            if (_gathering.Count > 0 && Robots.Any(robot => robot.Active && robot.IsOnItsWay))
            {
                return _gathering.Values.Sum(team => team.Count);
            }

            _parts.AddRange(_gathering.Select(team => recursion.Inner.Start(tree, team.Key, team.Value)));
            _gathering.Clear();
            int active = _parts.Sum(part => part.Update());
            if (active >= recursion.Activity || _runsDeep)
            {
                return active;
            }

            BeginIteration();
        }
    }

    public override void Select()
    {
        _parts.ForEach(part => part.Select());
        foreach (TeamRobot robot in _gathering.Values.SelectMany(team => team).Where(robot => robot.IsOnItsWay))
        {
            robot.Selected = robot.BreadthFirst();
        }
    }

    /// <summary>Begins the first iteration that has an open node within its reach. Those before it would explore nothing.</summary>
    private void BeginIteration()
    {
        _parts.Clear();
        List<int> open = tree.OpenNodes(Root, long.MaxValue);
        if (open.Count == 0 || Map.Depth(open[0]) > Limit)
        {
            // Running deep is the same at every level: each robot below the limit finishes its subtree alone.
            _parts.Add(new LimitedBfdn(tree, Root, Limit, Robots));
            _runsDeep = true;
            return;
        }

        long step = recursion.Inner.Depth;
        long depth = Map.Depth(Root) + (Math.Max(0, Map.Depth(open[0]) - Map.Depth(Root) - 1) / step * step);
        List<TeamRobot> progressed = [.. Robots.Where(robot => robot.Active && robot.Depth > depth)];

        // R is the anchors of the robots that have progressed. The open nodes add to them only after a robot is lost.
        foreach (int subtree in open.Concat(progressed.Select(robot => robot.Position))
            .Select(node => tree.Ancestry.At(node, depth)).Distinct().Take(recursion.Activity))
        {
            _gathering.Add(subtree, []);
        }

        FormTeams(progressed, depth);
    }

    private void FormTeams(List<TeamRobot> progressed, long depth)
    {
        int size = Robots.Count / recursion.Activity;
        foreach (TeamRobot robot in Robots)
        {
            robot.Active = false;

            // Only after a change of fleet is a robot still on its way. It goes on if that keeps it in its subtree.
            if (robot.IsOnItsWay && tree.Ancestry.At(robot.Goal, depth) != tree.Ancestry.At(robot.Position, depth))
            {
                robot.HeadFor(Map.None);
            }
        }

        foreach (TeamRobot robot in progressed)
        {
            int subtree = tree.Ancestry.At(robot.Position, depth);
            if (_gathering.TryGetValue(subtree, out List<TeamRobot>? team) && team.Count < size)
            {
                robot.Active = true;
                robot.Anchor = Map.Depth(robot.Anchor) > depth ? robot.Anchor : subtree;
                team.Add(robot);
            }
        }

        // The paper lets any inactive robots fill a team. These are the nearest.
        foreach ((int subtree, List<TeamRobot> team) in _gathering)
        {
            foreach (TeamRobot robot in Robots.Where(robot => !robot.Active).OrderBy(robot => Distance(robot.Position, subtree))
                .Take(size - team.Count))
            {
                robot.Activate(subtree);
                robot.HeadFor(subtree);
                team.Add(robot);
            }
        }
    }

    private int Distance(int a, int b) => Map.Depth(a) + Map.Depth(b) - (2 * Map.Depth(Map.CommonAncestor(a, b)));
}

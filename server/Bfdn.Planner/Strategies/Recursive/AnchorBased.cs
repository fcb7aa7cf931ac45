namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>The parameters of BFDN_ℓ(k*, k, d), where k = k*^ℓ and d = n_iter^ℓ.</summary>
/// <param name="Activity">k*, which is also n_team.</param>
/// <param name="Doublings">log₂ n_iter: the j of d_j.</param>
internal readonly record struct Recursion(int Levels, int Activity, int Doublings)
{
    /// <summary>d, cut off far below any depth that a robot can hold.</summary>
    public long Depth => 1L << Math.Min(Levels * Doublings, 40);

    /// <summary>The algorithm that the divide depth functor is applied to.</summary>
    public Recursion Inner => this with { Levels = Levels - 1 };

    public AnchorBased Start(PartialTree tree, int root, IReadOnlyList<TeamRobot> robots) =>
        Levels == 1 ? new LimitedBfdn(tree, root, tree.Map.Depth(root) + Depth, robots) : new DivideDepth(tree, root, this, robots);
}

/// <summary>A running instance of an anchor-based algorithm (§5) on T(root). Each round is an update, then a selection.</summary>
/// <param name="limit">The d of the paper, counted from the root of the whole tree.</param>
internal abstract class AnchorBased(int root, long limit, IReadOnlyList<TeamRobot> robots)
{
    public int Root => root;

    public long Limit => limit;

    public IReadOnlyList<TeamRobot> Robots => robots;

    /// <summary>The instances that it runs in parallel.</summary>
    public virtual IReadOnlyList<AnchorBased> Parts => [];

    /// <summary>Takes in the last round's moves, and returns the number of active robots.</summary>
    public abstract int Update();

    /// <summary>Selects the move of each robot that does not wait.</summary>
    public abstract void Select();
}

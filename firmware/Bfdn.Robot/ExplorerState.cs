namespace Bfdn.Robot
{
    public enum ExplorerState
    {
        /// <summary>It does not know where it is. It tells the planner so, and waits to be placed at the root.</summary>
        Stranded = 0,

        /// <summary>At the root, asking to take part.</summary>
        Joining = 1,

        /// <summary>In a node, waiting for the planner's answer.</summary>
        Asking = 2,

        /// <summary>The body has a move to make.</summary>
        Moving = 3,

        /// <summary>The body has to read the walls again. Only a robot that offers the Look feature gets here.</summary>
        Looking = 4,
    }
}

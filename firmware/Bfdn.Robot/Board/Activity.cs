namespace Bfdn.Robot.Board
{
    /// <summary>What the <see cref="ControlLoop"/> has set the body to do.</summary>
    internal enum Activity
    {
        None,
        Scan,
        Move,
        Look,
        Test,
    }
}

using System;

namespace Bfdn.Robot.Board
{
    /// <summary>What a person beside a robot can tell from its wheels and its light. An emulated hand goes by it.</summary>
    [Flags]
    internal enum Doing
    {
        Nothing = 0,

        /// <summary>The body has yet to finish what it was told.</summary>
        Busy = 1,

        /// <summary>It takes itself to be at the root, and looks round.</summary>
        Scanning = 2,

        /// <summary>It tests or calibrates itself.</summary>
        Testing = 4,

        /// <summary>The button has been down long enough: let go now, it starts the robot.</summary>
        AboutToStart = 8,
    }
}
